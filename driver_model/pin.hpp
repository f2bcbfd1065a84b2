#pragma once

#include <memory>
#include <optional>

#include "driver_model/clock_register.hpp"
#include "driver_model/dma.hpp"
#include "driver_model/property_table.hpp"

namespace wasemu::driver {

/// An open WaveRT pin, made by Filter::create_pin. It may outlive its filter. Destroying it closes it,
/// which stops the DMA and frees the buffer and the registers.
class Pin final : public KsObject {
public:
    NTSTATUS property(InBytes in, OutBytes out, ULONG& returned) override;

    const Dma& dma() const { return dma_; }
    /// Without power the DMA stands still, whatever the pin's state.
    void set_powered(bool powered);
    /// Fails the pin as an unplug does, and stops its registers too.
    void fail();

private:
    friend class Filter;

    /// Buffers start on a page, as memory mapped from the kernel does.
    static constexpr std::align_val_t page{4096};
    struct FreePages {
        void operator()(std::byte* memory) const { ::operator delete(memory, page); }
    };

    Pin(std::shared_ptr<Hardware> hardware, const AudioFormat& format) : dma_(std::move(hardware), format) {}

    NTSTATUS get_state(Request& request);
    NTSTATUS set_state(Request& request);
    NTSTATUS get_format(Request& request);
    NTSTATUS set_format(Request& request);
    NTSTATUS get_position(Request& request);

    NTSTATUS get_buffer(Request& request);
    NTSTATUS get_buffer_with_notification(Request& request);
    NTSTATUS register_event(Request& request);
    NTSTATUS unregister_event(Request& request);
    NTSTATUS get_notification_support(Request& request);
    NTSTATUS get_position_register(Request& request);
    NTSTATUS get_clock_register(Request& request);
    NTSTATUS get_latency(Request& request);
    NTSTATUS get_packet_count(Request& request);
    NTSTATUS set_write_packet(Request& request);
    NTSTATUS get_read_packet(Request& request);
    NTSTATUS get_presentation_position(Request& request);

    /// `notifications` is per cycle; empty for a buffer without them.
    NTSTATUS allocate(Request& request, const void* base, Bytes size, std::optional<ULONG> notifications);
    /// Why the pin has no packets to speak of, in `flow` if that is given.
    NTSTATUS check_packets(std::optional<Flow> flow) const;

    KSSTATE state_ = KSSTATE_STOP;
    bool powered_ = true;
    std::int64_t next_read_packet_ = 0;
    // Before dma_, whose last transfer happens as it is destroyed.
    std::unique_ptr<std::byte, FreePages> memory_;
    Dma dma_;
    std::optional<ClockRegister> clock_register_;
};

}  // namespace wasemu::driver
