#include "harness/scenario.hpp"

#include <wasemu/error.hpp>

namespace wasemu::harness {

DeviceSetup standard_device(std::string id, Flow flow, const AudioFormat& format) {
    DeviceSetup setup;
    setup.config.id = std::move(id);
    setup.config.name = flow == Flow::render ? "Speakers (wasemu Audio)" : "Microphone (wasemu Audio)";
    setup.config.flow = flow;
    setup.config.form_factor = flow == Flow::render ? Speakers : Microphone;
    setup.config.format = format;
    setup.hardware.flow = flow;
    setup.hardware.formats = {format};
    for (const std::uint32_t rate : {44'100U, 48'000U, 96'000U}) {
        for (const SampleType type : {SampleType::s16, SampleType::s24in32, SampleType::f32}) {
            const AudioFormat other{type, rate, format.channels, format.channel_mask};
            if (other != format) setup.hardware.formats.push_back(other);
        }
    }
    return setup;
}

Scenario default_scenario() {
    return {{}, {standard_device("speakers", Flow::render), standard_device("microphone", Flow::capture)}};
}

Scenario load_scenario(const std::filesystem::path& file) {
    throw Error(file.string() + ": this build does not read scenario files");
}

}  // namespace wasemu::harness
