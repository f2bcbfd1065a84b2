// The kernel streaming headers, in the order that they need, and what filters and pins have in common.
#pragma once

#include <windows.h>
#include <ntstatus.h>
#include <mmreg.h>
#include <ks.h>
#include <ksmedia.h>

#include <cstddef>
#include <cstring>
#include <optional>
#include <span>

namespace wasemu::driver {

using InBytes = std::span<const std::byte>;
using OutBytes = std::span<std::byte>;

/// A filter or a pin: what a handle from CreateFile or KsCreatePin stands for. Inside the machine only.
class KsObject {
public:
    KsObject() = default;
    virtual ~KsObject() = default;
    KsObject(const KsObject&) = delete;
    KsObject& operator=(const KsObject&) = delete;

    /// IOCTL_KS_PROPERTY. `in` starts with a KSPROPERTY; `out` holds the value, also for a set.
    /// Neither needs any alignment.
    virtual NTSTATUS property(InBytes in, OutBytes out, ULONG& returned) = 0;
};

template <typename T>
InBytes bytes_of(const T& value) {
    return std::as_bytes(std::span{&value, 1});
}

template <typename T>
OutBytes writable_bytes_of(T& value) {
    return std::as_writable_bytes(std::span{&value, 1});
}

/// A copy of the T at `offset`; empty if the bytes end before it does.
template <typename T>
std::optional<T> read_struct(InBytes bytes, std::size_t offset = 0) {
    if (offset > bytes.size() || bytes.size() - offset < sizeof(T)) return std::nullopt;
    T value;
    std::memcpy(&value, bytes.data() + offset, sizeof(T));
    return value;
}

inline KSIDENTIFIER identifier(const GUID& set, ULONG id, ULONG flags = 0) {
    KSIDENTIFIER result{};
    result.Set = set;
    result.Id = id;
    result.Flags = flags;
    return result;
}

/// Sends a request whose descriptor and value are plain structures.
template <typename Descriptor, typename Value>
NTSTATUS send(KsObject& target, const Descriptor& descriptor, Value& value) {
    ULONG returned = 0;
    return target.property(bytes_of(descriptor), writable_bytes_of(value), returned);
}

/// Sends a request that has no value.
template <typename Descriptor>
NTSTATUS send(KsObject& target, const Descriptor& descriptor) {
    ULONG returned = 0;
    return target.property(bytes_of(descriptor), {}, returned);
}

}  // namespace wasemu::driver
