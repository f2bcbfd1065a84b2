// Devices that you write yourself: see Machine::add_device(). This header includes no Windows header;
// the code that implements an endpoint includes <audioengineendpoint.h>.
#pragma once

#include <cstdint>
#include <string>

struct IAudioInputEndpointRT;
struct IAudioOutputEndpointRT;

namespace wasemu {

/// How an endpoint appears as a device. The fields are a scenario's device keys.
/// If the object has IAudioEndpoint, its GetFrameFormat and GetFramesPerPacket replace the last four.
struct EndpointSetup {
    std::string id;
    /// The id, if empty.
    std::string name{};
    std::uint32_t rate = 48'000;
    int channels = 2;
    /// The samples in the endpoint's buffer: "s16", "s24", "s24in32", "s32" or "f32".
    std::string format = "f32";
    /// The most frames that the engine asks for at once. 0 is 10 ms.
    std::uint32_t period = 0;
};

}  // namespace wasemu
