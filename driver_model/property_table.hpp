// Property dispatch: the checks that ks.sys makes before a driver's handler runs.
#pragma once

#include <algorithm>
#include <new>
#include <string_view>
#include <vector>

#include "driver_model/ks.hpp"

namespace wasemu::driver {

/// One property request, as its handler sees it.
class Request {
public:
    Request(InBytes in, OutBytes out, ULONG& returned) : in_(in), out_(out), returned_(returned) {}

    InBytes in() const { return in_; }
    InBytes data() const { return out_; }
    /// The table has checked that these are all there.
    template <typename T>
    T descriptor() const {
        return read_struct<T>(in_).value_or(T{});
    }
    template <typename T>
    T value() const {
        return read_struct<T>(out_).value_or(T{});
    }

    /// Whether a value of `size` bytes fits. No room at all is a query for the size.
    NTSTATUS check_room(std::size_t size) {
        if (out_.size() >= size) return STATUS_SUCCESS;
        if (!out_.empty()) return STATUS_BUFFER_TOO_SMALL;
        returned_ = static_cast<ULONG>(size);
        return STATUS_BUFFER_OVERFLOW;
    }

    NTSTATUS reply_bytes(InBytes value) {
        if (const NTSTATUS status = check_room(value.size()); status != STATUS_SUCCESS) return status;
        std::memcpy(out_.data(), value.data(), value.size());
        returned_ = static_cast<ULONG>(value.size());
        return STATUS_SUCCESS;
    }
    template <typename T>
    NTSTATUS reply(const T& value) {
        return reply_bytes(bytes_of(value));
    }
    /// A KSMULTIPLE_ITEM and the items. Room for just its Size, or just itself, gets that much.
    template <typename T>
    NTSTATUS reply_list(const std::vector<T>& items) {
        return reply_list(std::as_bytes(std::span{items}), items.size());
    }
    NTSTATUS reply_basic_support(bool gets, bool sets);
    /// Lets `other` write the value and its size.
    template <typename Other>
    NTSTATUS forward(Other other) {
        return other(out_, returned_);
    }

private:
    NTSTATUS reply_list(InBytes items, std::size_t count);

    InBytes in_;
    OutBytes out_;
    ULONG& returned_;
};

/// Puts a request that has been answered in the trace, unless it only asked for the position.
void trace_request(std::string_view device, std::string_view target, InBytes in, InBytes out,
                   NTSTATUS status);

template <typename Target>
struct PropertyItem {
    using Handler = NTSTATUS (Target::*)(Request&);

    const GUID* set;
    ULONG id;
    std::size_t descriptor_size;
    /// Zero if there is no value, or if the handler works out its size.
    std::size_t value_size;
    Handler on_get;
    Handler on_set = nullptr;
};

template <typename Target>
NTSTATUS dispatch(Target& target, std::span<const PropertyItem<Target>> table, InBytes in, OutBytes out,
                  ULONG& returned) try {
    returned = 0;
    if (in.size() < sizeof(KSPROPERTY)) return STATUS_INVALID_BUFFER_SIZE;
    Request request{in, out, returned};
    const auto property = request.descriptor<KSPROPERTY>();
    const auto in_set = [&](const auto& item) { return *item.set == property.Set; };
    const auto item = std::find_if(table.begin(), table.end(), [&](const auto& entry) {
        return entry.id == property.Id && in_set(entry);
    });

    if (item == table.end() && std::none_of(table.begin(), table.end(), in_set))
        return STATUS_PROPSET_NOT_FOUND;
    if (property.Flags == KSPROPERTY_TYPE_SETSUPPORT) return STATUS_SUCCESS;
    if (item == table.end()) return STATUS_NOT_FOUND;
    if (property.Flags == KSPROPERTY_TYPE_BASICSUPPORT) {
        return request.reply_basic_support(item->on_get != nullptr, item->on_set != nullptr);
    }
    const bool gets = property.Flags == KSPROPERTY_TYPE_GET;
    if (!gets && property.Flags != KSPROPERTY_TYPE_SET) return STATUS_INVALID_PARAMETER;
    const auto handler = gets ? item->on_get : item->on_set;
    if (!handler) return STATUS_NOT_FOUND;
    if (in.size() < item->descriptor_size) return STATUS_INVALID_BUFFER_SIZE;
    if (out.size() < item->value_size)
        return gets ? request.check_room(item->value_size) : STATUS_BUFFER_TOO_SMALL;
    return (target.*handler)(request);
} catch (const std::bad_alloc&) {
    return STATUS_INSUFFICIENT_RESOURCES;
}

}  // namespace wasemu::driver
