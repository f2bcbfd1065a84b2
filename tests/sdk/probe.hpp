#pragma once

// Reduces a declaration to a number, in the same way under our headers and under mingw-w64's.

#include <cstddef>
#include <type_traits>

namespace probe {

using Number = unsigned long long;

constexpr Number combine(Number a, Number b) {
    return a * 1'000'003 + b;
}

template <typename Key>
constexpr Number of_guid(const Key& guid) {
    Number number = combine(combine(guid.Data1, guid.Data2), guid.Data3);
    for (const auto byte : guid.Data4) number = combine(number, byte);
    return number;
}

template <typename Key>
constexpr Number of_key(const Key& key) {
    return combine(of_guid(key.fmtid), key.pid);
}

template <typename Character>
constexpr Number of_string(const Character* text) {
    Number number = sizeof(Character);
    while (*text) number = combine(number, *text++);
    return number;
}

template <typename T>
constexpr Number shape();

template <typename Result, typename... Parameters>
constexpr Number signature(Result (*)(Parameters...)) {
    Number number = shape<Result>();
    ((number = combine(number, shape<Parameters>())), ...);
    return number;
}

template <typename Result, typename... Parameters>
constexpr Number signature(Result (*)(Parameters..., ...)) {
    return combine(signature(static_cast<Result (*)(Parameters...)>(nullptr)), 1);
}

/// What a pointer points to. A structure may be incomplete, so only its constness counts.
template <typename T>
constexpr Number target() {
    if constexpr (std::is_class_v<T> || std::is_union_v<T>) {
        return std::is_const_v<T>;
    } else {
        return combine(shape<T>(), std::is_const_v<T>);
    }
}

/// Size, alignment and signedness; for a function, those of its result and parameters.
template <typename T>
constexpr Number shape() {
    if constexpr (std::is_void_v<T>) {
        return 0;
    } else if constexpr (std::is_function_v<T>) {
        return signature(static_cast<T*>(nullptr));
    } else if constexpr (std::is_pointer_v<T>) {
        return combine(1, target<std::remove_pointer_t<T>>());
    } else if constexpr (std::is_reference_v<T>) {
        return combine(2, target<std::remove_reference_t<T>>());
    } else {
        // Whether a character is signed is the processor's choice.
        constexpr bool character =
            std::is_same_v<std::remove_cv_t<T>, char> || std::is_same_v<std::remove_cv_t<T>, wchar_t>;
        constexpr Number kind = std::is_floating_point_v<T> ? 2 : !character && std::is_signed_v<T>;
        return combine(sizeof(T), alignof(T) * 10 + kind);
    }
}

}  // namespace probe

#define PROBE_values(name) (long long)(name)
#define PROBE_strings(name) probe::of_string(name)
#define PROBE_guids(name) probe::of_guid(name)
#define PROBE_ks_guids(name) probe::of_guid(GUID{STATIC_##name})
#define PROBE_keys(name) probe::of_key(name)
#define PROBE_types(name) probe::shape<name>()
#define PROBE_functions(name) probe::shape<decltype(name)>()
#define PROBE_members(type, member) \
    probe::combine(offsetof(type, member), probe::shape<decltype(((type*)0)->member)>())
#define PROBE_methods(type, member) PROBE_members(type, member)
