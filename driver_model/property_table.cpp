#include "driver_model/property_table.hpp"

namespace wasemu::driver {

NTSTATUS Request::reply_list(InBytes items, std::size_t count) {
    const KSMULTIPLE_ITEM header{static_cast<ULONG>(sizeof(KSMULTIPLE_ITEM) + items.size()),
                                 static_cast<ULONG>(count)};
    if (out_.size() == sizeof(header.Size)) return reply(header.Size);
    if (out_.size() == sizeof(header)) return reply(header);
    if (const NTSTATUS status = check_room(header.Size); status != STATUS_SUCCESS) return status;
    reply(header);
    std::copy(items.begin(), items.end(), out_.subspan(sizeof(header)).begin());
    returned_ = header.Size;
    return STATUS_SUCCESS;
}

NTSTATUS Request::reply_basic_support(bool gets, bool sets) {
    KSPROPERTY_DESCRIPTION description{};
    description.AccessFlags =
        KSPROPERTY_TYPE_BASICSUPPORT | (gets ? KSPROPERTY_TYPE_GET : 0) | (sets ? KSPROPERTY_TYPE_SET : 0);
    description.DescriptionSize = sizeof(description);
    const bool flags_only = !out_.empty() && out_.size() < sizeof(description);
    return flags_only ? reply(description.AccessFlags) : reply(description);
}

}  // namespace wasemu::driver
