// waveOutMessage and waveInMessage, by which a Kernel Streaming program finds the default device's filter.
#include "client_api/ks/adapter.hpp"

#include <mmddk.h>

#include "client_api/ks/bus.hpp"
#include "platform/scheduler.hpp"

namespace wasemu::client::ks {
namespace {

/// Wave devices are the active ones, with the default first. Null if it has no filter.
const Adapter* wave_device(Flow flow, std::uintptr_t number) {
    const Bus* bus = Bus::current();
    if (!bus) return nullptr;
    const engine::AudioService& service = bus->context()->service;
    std::vector<const engine::Device*> devices;
    for (const auto& device : service.devices()) {
        if (device->flow() != flow || device->state() != DEVICE_STATE_ACTIVE) continue;
        const bool first = device.get() == service.default_device(flow, eConsole);
        devices.insert(first ? devices.begin() : devices.end(), device.get());
    }
    for (const auto& adapter : bus->adapters()) {
        if (number < devices.size() && &adapter->device() == devices[number]) return adapter.get();
    }
    return nullptr;
}

MMRESULT wave_message(Flow flow, const void* device, UINT message, DWORD_PTR address, DWORD_PTR bytes) {
    const platform::Call call;
    const Adapter* adapter = wave_device(flow, reinterpret_cast<std::uintptr_t>(device));
    if (!adapter) return MMSYSERR_BADDEVICEID;
    if (message != DRV_QUERYDEVICEINTERFACESIZE && message != DRV_QUERYDEVICEINTERFACE)
        return MMSYSERR_NOTSUPPORTED;
    const std::wstring path = adapter->path(FilterKind::wave, KSCATEGORY_AUDIO);
    const auto size = static_cast<ULONG>((path.size() + 1) * sizeof(wchar_t));
    const bool wants_size = message == DRV_QUERYDEVICEINTERFACESIZE;
    if (address == 0 || (!wants_size && bytes < size)) return MMSYSERR_INVALPARAM;
    if (wants_size) {
        std::memcpy(reinterpret_cast<void*>(address), &size, sizeof size);
    } else {
        std::memcpy(reinterpret_cast<void*>(address), path.c_str(), size);
    }
    return MMSYSERR_NOERROR;
}

}  // namespace
}  // namespace wasemu::client::ks

MMRESULT waveOutMessage(HWAVEOUT device, UINT message, DWORD_PTR first, DWORD_PTR second) {
    return wasemu::client::ks::wave_message(wasemu::Flow::render, device, message, first, second);
}

MMRESULT waveInMessage(HWAVEIN device, UINT message, DWORD_PTR first, DWORD_PTR second) {
    return wasemu::client::ks::wave_message(wasemu::Flow::capture, device, message, first, second);
}
