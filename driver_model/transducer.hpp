#pragma once

#include <span>

#include "platform/audio_format.hpp"

namespace wasemu::driver {

/// What lies beyond the converter: where a DAC's frames go, or where an ADC's come from.
/// Called inside the machine.
class Transducer {
public:
    /// No more audio than this passes between start() or service() and the next service().
    static constexpr Duration service_interval = std::chrono::milliseconds{100};

    virtual ~Transducer() = default;

    /// The DMA begins to run. `idle` is the time since it last stopped; zero the first time.
    virtual void start(const AudioFormat& format, Duration idle) = 0;
    /// Takes (render) or fills (capture) whole frames. On the period path.
    virtual void transfer(std::span<std::byte> frames) noexcept = 0;
    /// Off the period path, after each of the DMA's wake-ups and when it stops: the time for file I/O.
    virtual void service() = 0;
};

}  // namespace wasemu::driver
