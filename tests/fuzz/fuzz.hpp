// What the libFuzzer targets share. `./dev fuzz` builds and runs them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string_view>

#include <wasemu/error.hpp>

namespace wasemu::fuzz {

/// Each target defines it. Any exception that it lets out is a finding.
void try_input(std::string_view input);

inline void require(bool holds, const char* rule) {
    if (holds) return;
    std::fprintf(stderr, "broken rule: %s\n", rule);
    std::abort();
}

/// What `parse` returns, or nothing if it refuses its input in the proper way.
template <typename Parse>
auto unless_refused(Parse parse) -> std::optional<decltype(parse())> {
    try {
        return parse();
    } catch (const Error& error) {
        require(*error.what() != '\0', "a refusal gives its reason");
        return std::nullopt;
    }
}

}  // namespace wasemu::fuzz
