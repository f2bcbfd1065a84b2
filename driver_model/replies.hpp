// What the wave filter and the topology filter share in describing themselves.
#pragma once

#include <string>

#include "driver_model/property_table.hpp"

namespace wasemu::driver {

/// With its null.
inline NTSTATUS reply_text(Request& request, const std::wstring& text) {
    return request.reply_bytes(std::as_bytes(std::span{text.c_str(), text.size() + 1}));
}

/// `link` is the symbolic link of the filter at the other end.
inline NTSTATUS reply_physical_connection(Request& request, ULONG pin_id, const std::wstring& link) {
    constexpr std::size_t start = offsetof(KSPIN_PHYSICALCONNECTION, SymbolicLinkName);
    std::vector<std::byte> value(start + (link.size() + 1) * sizeof(WCHAR));
    const KSPIN_PHYSICALCONNECTION header{static_cast<ULONG>(value.size()), pin_id, {}};
    std::memcpy(value.data(), &header, start);
    std::memcpy(value.data() + start, link.data(), link.size() * sizeof(WCHAR));
    return request.reply_bytes(value);
}

/// The one data range of a pin that carries no stream.
inline NTSTATUS reply_analog_range(Request& request) {
    KSDATARANGE analog{};
    analog.FormatSize = sizeof(analog);
    analog.MajorFormat = KSDATAFORMAT_TYPE_AUDIO;
    analog.SubFormat = KSDATAFORMAT_SUBTYPE_ANALOG;
    analog.Specifier = KSDATAFORMAT_SPECIFIER_NONE;
    return request.reply_list(std::vector{analog});
}

}  // namespace wasemu::driver
