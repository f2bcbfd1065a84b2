#pragma once

#include <memory>
#include <optional>

#include "driver_model/cyclic_buffer.hpp"
#include "driver_model/ks.hpp"

namespace wasemu::endpoint {

/// The property requests that an endpoint sends to its pin. Inside the machine only.
class PinStream {
public:
    explicit PinStream(std::unique_ptr<driver::KsObject> pin) : pin_(std::move(pin)) {}

    /// With `notified`, the pin signals at the middle and at the end of the buffer.
    NTSTATUS allocate(Bytes size, bool notified, std::span<std::byte>& memory) {
        KSRTAUDIO_BUFFER buffer{};
        NTSTATUS status = STATUS_SUCCESS;
        if (notified) {
            const KSRTAUDIO_BUFFER_PROPERTY_WITH_NOTIFICATION request{
                rt_audio(KSPROPERTY_RTAUDIO_BUFFER_WITH_NOTIFICATION), nullptr, size.u32(), 2};
            status = driver::send(*pin_, request, buffer);
        } else {
            const KSRTAUDIO_BUFFER_PROPERTY request{rt_audio(KSPROPERTY_RTAUDIO_BUFFER), nullptr, size.u32()};
            status = driver::send(*pin_, request, buffer);
        }
        memory = {static_cast<std::byte*>(buffer.BufferAddress), buffer.ActualBufferSize};
        return status;
    }

    NTSTATUS register_event(HANDLE event) {
        return send_event(KSPROPERTY_RTAUDIO_REGISTER_NOTIFICATION_EVENT, event);
    }
    NTSTATUS unregister_event(HANDLE event) {
        return send_event(KSPROPERTY_RTAUDIO_UNREGISTER_NOTIFICATION_EVENT, event);
    }

    bool supports_notifications() {
        BOOL supported = FALSE;
        driver::send(*pin_, rt_audio(KSPROPERTY_RTAUDIO_QUERY_NOTIFICATION_SUPPORT), supported);
        return supported;
    }

    NTSTATUS set_state(KSSTATE state) {
        const auto request =
            driver::identifier(KSPROPSETID_Connection, KSPROPERTY_CONNECTION_STATE, KSPROPERTY_TYPE_SET);
        return driver::send(*pin_, request, state);
    }

    /// Empty once the pin has failed. Safe on the period path.
    std::optional<KSAUDIO_PRESENTATION_POSITION> position() {
        KSAUDIO_PRESENTATION_POSITION position{};
        const NTSTATUS status =
            driver::send(*pin_, rt_audio(KSPROPERTY_RTAUDIO_PRESENTATION_POSITION), position);
        return status == STATUS_SUCCESS ? std::optional{position} : std::nullopt;
    }

private:
    static KSPROPERTY rt_audio(ULONG id) {
        return driver::identifier(KSPROPSETID_RtAudio, id, KSPROPERTY_TYPE_GET);
    }

    NTSTATUS send_event(ULONG id, HANDLE event) {
        return driver::send(*pin_, KSRTAUDIO_NOTIFICATION_EVENT_PROPERTY{rt_audio(id), event});
    }

    std::unique_ptr<driver::KsObject> pin_;
};

}  // namespace wasemu::endpoint
