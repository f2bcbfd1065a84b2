// The kinds of hardware that a scenario's device can name as its `profile`.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace wasemu {

struct ProfileDevice {
    /// "render" or "capture".
    std::string flow;
    std::string name;
    std::uint32_t rate = 0;
    int channels = 0;
    /// The hardware's, such as "s16".
    std::string format;
    /// In frames.
    std::uint32_t period = 0;
};

struct Profile {
    std::string name;
    std::string description;
    /// One for each flow that it has.
    std::vector<ProfileDevice> devices;
    /// The text of a scenario in which `speakers` and `microphone` have this profile. One whose flow the
    /// profile lacks is as on the default machine.
    std::string scenario;
};

__attribute__((visibility("default"))) std::vector<Profile> profiles();

}  // namespace wasemu
