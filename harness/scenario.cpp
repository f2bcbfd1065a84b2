#include "harness/scenario.hpp"

#include <algorithm>

#include "engine/audio_service.hpp"
#include "harness/scenario/device_keys.hpp"
#include "harness/scenario/document.hpp"
#include "harness/scenario/source_text.hpp"
#include "harness/values.hpp"
#include "harness/words.hpp"

namespace wasemu::harness {
namespace {

using engine::Windows;

void check_version(const Fields& top) {
    const Field* version = top.find("version");
    if (!version) return;
    in_field(*version, [&] {
        if (keyword(version->text()) == "1") return;
        throw Error("this wasemu reads scenarios of version 1, not " + in_quotes(version->text()));
    });
}

engine::Behavior read_behavior(const Fields& top) {
    engine::Behavior behavior;
    if (const Field* field = top.find("windows")) {
        behavior.windows = in_field(*field, [&] {
            return choose<Windows>("Windows version", field->text(),
                                   {{"7", Windows::v7}, {"10", Windows::v10}, {"11", Windows::v11}});
        });
    }
    if (const Field* field = top.find("behavior")) {
        behavior.observed = in_field(*field, [&] {
            return choose<bool>("behavior", field->text(), {{"observed", true}, {"documented", false}});
        });
    }
    return behavior;
}

void check_count(const std::vector<Fields>& tables, std::size_t limit, const std::string& what) {
    if (tables.size() > limit) throw error_at(tables[limit].place, "this is past the limit of " + what);
}

std::vector<DeviceSetup> read_devices(const std::vector<Fields>& tables,
                                      const std::filesystem::path& folder) {
    std::vector<DeviceSetup> devices;
    for (const Fields& table : tables) {
        DeviceSetup device = read_device(table, folder);
        const auto same = [&](const DeviceSetup& other) {
            return same_word(other.config.id, device.config.id);
        };
        if (std::ranges::any_of(devices, same)) {
            throw error_at(table.find("id")->place, "there is a device " + in_quotes(device.config.id) +
                                                        " already. Choose another id");
        }
        devices.push_back(std::move(device));
    }
    return devices;
}

}  // namespace

std::vector<AudioFormat> FormatRange::around(const AudioFormat& format) const {
    std::vector<AudioFormat> formats{format};
    for (const std::uint32_t rate : rates) {
        for (const SampleType type : types) {
            const AudioFormat other{type, rate, format.channels, format.channel_mask};
            if (other != format) formats.push_back(other);
        }
    }
    return formats;
}

DeviceSetup standard_device(std::string id, Flow flow, const AudioFormat& format) {
    DeviceSetup setup;
    setup.config.id = std::move(id);
    setup.config.name = flow == Flow::render ? "Speakers (wasemu Audio)" : "Microphone (wasemu Audio)";
    setup.config.flow = flow;
    setup.config.form_factor = flow == Flow::render ? Speakers : Microphone;
    setup.config.format = format;
    setup.hardware.flow = flow;
    setup.hardware.formats = FormatRange{}.around(format);
    return setup;
}

Scenario default_scenario() {
    return {{}, {standard_device("speakers", Flow::render), standard_device("microphone", Flow::capture)}};
}

std::vector<std::string_view> scenario_keys() {
    return {"version", "windows", "behavior", "device", "event"};
}

Scenario parse_scenario(std::string_view text, const std::filesystem::path& file) {
    const Document document = read_document(text, file.string());
    check_version(document.top);
    document.top.check_keys(scenario_keys());
    check_count(document.devices, engine::max_devices, "256 devices");
    check_count(document.events, max_events, "20,000 events");

    Scenario scenario = default_scenario();
    scenario.behavior = read_behavior(document.top);
    if (document.top.find("device")) scenario.devices = read_devices(document.devices, file.parent_path());

    Roster roster;
    for (const DeviceSetup& device : scenario.devices)
        roster.push_back({device.config.id, device.config.flow});
    for (const Fields& table : document.events) scenario.events.push_back(read_event(table, roster));
    return scenario;
}

Scenario load_scenario(const std::filesystem::path& file) {
    return parse_scenario(read_source(file), file);
}

}  // namespace wasemu::harness
