#include "client_api/ks/device_set.hpp"

#include <devguid.h>

namespace wasemu::client::ks {
namespace {

DWORD device_instance(const Adapter& adapter) {
    return static_cast<DWORD>(adapter.device().index() + 1);
}

}  // namespace

void DeviceSet::add(const std::shared_ptr<Adapter>& adapter) {
    if (std::ranges::count(adapters_, adapter) == 0) adapters_.push_back(adapter);
}

void DeviceSet::add(const Interface& member) {
    add(member.adapter);
    if (std::ranges::count(interfaces_, member) == 0) interfaces_.push_back(member);
}

DWORD DeviceSet::store(const Adapter& adapter, SP_DEVINFO_DATA* data) {
    if (!data || data->cbSize != sizeof *data) return ERROR_INVALID_USER_BUFFER;
    *data = {sizeof *data, GUID_DEVCLASS_MEDIA, device_instance(adapter), device_instance(adapter)};
    return ERROR_SUCCESS;
}

DWORD DeviceSet::store(const Interface& member, SP_DEVICE_INTERFACE_DATA* data) const {
    if (!data || data->cbSize != sizeof *data) return ERROR_INVALID_USER_BUFFER;
    const auto number =
        static_cast<ULONG_PTR>(std::ranges::find(interfaces_, member) - interfaces_.begin() + 1);
    *data = {sizeof *data, member.category, member.adapter->present() ? DWORD{SPINT_ACTIVE} : 0, number};
    return ERROR_SUCCESS;
}

std::shared_ptr<Adapter> DeviceSet::find(const SP_DEVINFO_DATA* data) const {
    if (!data || data->cbSize != sizeof *data) return nullptr;
    const auto found = std::ranges::find_if(
        adapters_, [&](const auto& adapter) { return device_instance(*adapter) == data->Reserved; });
    return found == adapters_.end() ? nullptr : *found;
}

std::optional<Interface> DeviceSet::find(const SP_DEVICE_INTERFACE_DATA* data) const {
    if (!data || data->cbSize != sizeof *data || data->Reserved - 1 >= interfaces_.size())
        return std::nullopt;
    return interfaces_[data->Reserved - 1];
}

}  // namespace wasemu::client::ks
