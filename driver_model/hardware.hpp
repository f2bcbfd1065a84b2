#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "driver_model/transducer.hpp"

namespace wasemu::driver {

enum class Presence { connected, unplugged, removed };

/// How the driver answers a request for a cyclic buffer.
enum class BufferFault {
    none,
    refuse,     // STATUS_UNSUCCESSFUL
    no_memory,  // STATUS_INSUFFICIENT_RESOURCES
    not_ready,  // STATUS_DEVICE_NOT_READY
    shorten,    // Succeeds with less than was asked for.
};

struct HardwareSpec {
    Flow flow = Flow::render;
    /// Every format that the converter runs at.
    std::vector<AudioFormat> formats;
    /// A buffer, and each part of it that ends in a notification, is a multiple of this and of the frame.
    Bytes alignment{128};
    /// How much faster than nominal the device's clock runs, in parts per million.
    double drift_ppm = 0;
};

/// One converter with its jack and DMA engine: the side of a device that a person can touch.
/// Inside the machine only.
class Hardware {
public:
    explicit Hardware(HardwareSpec spec);

    const HardwareSpec& spec() const;
    void set_formats(std::vector<AudioFormat> formats);
    /// Null plays into nothing and records silence. Takes effect at once, also while the DMA runs.
    void connect(std::shared_ptr<Transducer> transducer);
    /// Anything but `connected` fails the open pin for good; then the filter reports the change.
    void set_presence(Presence presence);
    Presence presence() const;
    void set_buffer_fault(BufferFault fault);
};

}  // namespace wasemu::driver
