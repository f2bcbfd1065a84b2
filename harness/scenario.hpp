#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "driver_model/hardware.hpp"
#include "engine/behavior.hpp"
#include "engine/device_config.hpp"

namespace wasemu::harness {

struct DeviceSetup {
    engine::DeviceConfig config;
    driver::HardwareSpec hardware;
    driver::Presence presence = driver::Presence::connected;
    bool enabled = true;
    /// Written by a render device, read by a capture device.
    std::optional<std::filesystem::path> file;
};

/// A machine, and what happens to it.
struct Scenario {
    engine::Behavior behavior;
    std::vector<DeviceSetup> devices;
};

/// Hardware that runs at `format`, and also in 16-bit, 24-in-32 and float at 44.1, 48 and 96 kHz.
DeviceSetup standard_device(std::string id, Flow flow, const AudioFormat& format = {});

/// `speakers` and `microphone`.
Scenario default_scenario();

/// Throws Error.
Scenario load_scenario(const std::filesystem::path& file);

}  // namespace wasemu::harness
