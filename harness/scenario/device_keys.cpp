#include "harness/scenario/device_keys.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "harness/values.hpp"
#include "harness/words.hpp"

namespace wasemu::harness {
namespace {

using namespace std::chrono_literals;
using driver::Presence;
using engine::ExclusivePadding;

/// A device while its keys are read, in the order of the table.
struct Draft : DeviceSetup {
    std::filesystem::path folder;
    FormatRange range;
    std::optional<Frames> period;
    std::optional<Frames> min_period;
    std::optional<Frames> period_step;
};

struct Key {
    std::string_view name;
    void (*read)(const Field& field, Draft& device);
};

const std::string& filled(const Field& field) {
    if (keyword(field.text()).empty()) throw Error("must not be empty");
    if (field.text().find('\0') != std::string::npos) throw Error("must not hold a null character");
    return field.text();
}

template <typename Parse>
auto list_from(const Field& field, Parse parse) {
    std::vector<decltype(parse(""))> items;
    for (const std::string& text : field.values) {
        if (const auto item = parse(text); std::ranges::count(items, item) == 0) items.push_back(item);
        if (items.size() > 32) throw Error("is past the limit of 32 values");
    }
    return items;
}

/// From one frame to one second.
Frames frames_from(const Field& field, const Draft& device) {
    return Frames{parse_integer(field.text(), 1, device.config.format.rate)};
}

void read_flow(const Field& field, Draft& device) {
    const Flow flow =
        choose<Flow>("flow", field.text(), {{"render", Flow::render}, {"capture", Flow::capture}});
    device.config.flow = device.hardware.flow = flow;
    device.config.form_factor = flow == Flow::render ? Speakers : Microphone;
}

void read_form_factor(const Field& field, Draft& device) {
    device.config.form_factor = choose<EndpointFormFactor>("form factor", field.text(),
                                                           {{"speakers", Speakers},
                                                            {"headphones", Headphones},
                                                            {"headset", Headset},
                                                            {"handset", Handset},
                                                            {"microphone", Microphone},
                                                            {"line", LineLevel},
                                                            {"spdif", SPDIF},
                                                            {"hdmi", DigitalAudioDisplayDevice},
                                                            {"passthrough", UnknownDigitalPassthrough},
                                                            {"remote", RemoteNetworkDevice},
                                                            {"unknown", UnknownFormFactor}});
}

void read_state(const Field& field, Draft& device) {
    std::tie(device.presence, device.enabled) =
        choose<std::pair<Presence, bool>>("state", field.text(),
                                          {{"active", {Presence::connected, true}},
                                           {"unplugged", {Presence::unplugged, true}},
                                           {"disabled", {Presence::connected, false}},
                                           {"notpresent", {Presence::removed, true}}});
}

void read_channels(const Field& field, Draft& device) {
    device.config.format.channels = parse_channels(field.text());
    device.config.format.channel_mask = default_channel_mask(device.config.format.channels);
}

void read_padding(const Field& field, Draft& device) {
    device.config.exclusive_padding =
        choose<ExclusivePadding>("padding", field.text(),
                                 {{"follows-writes", ExclusivePadding::follows_writes},
                                  {"full", ExclusivePadding::always_full},
                                  {"zero", ExclusivePadding::always_zero}});
}

constexpr auto keys = std::to_array<Key>({
    {"id", [](const Field& f, Draft& d) { d.config.name = d.config.id = filled(f); }},
    {"flow", read_flow},
    {"name", [](const Field& f, Draft& d) { d.config.name = f.text(); }},
    {"form_factor", read_form_factor},
    {"state", read_state},
    {"file", [](const Field& f, Draft& d) { d.file = filled(f) == "-" ? "-" : d.folder / f.text(); }},
    {"rate", [](const Field& f, Draft& d) { d.config.format.rate = parse_rate(f.text()); }},
    {"channels", read_channels},
    {"format", [](const Field& f, Draft& d) { d.config.format.type = parse_sample_type(f.text()); }},
    {"rates", [](const Field& f, Draft& d) { d.range.rates = list_from(f, parse_rate); }},
    {"formats", [](const Field& f, Draft& d) { d.range.types = list_from(f, parse_sample_type); }},
    {"drift_ppm", [](const Field& f, Draft& d) { d.hardware.drift_ppm = parse_number(f.text(), -100'000, 100'000); }},
    {"period", [](const Field& f, Draft& d) { d.period = frames_from(f, d); }},
    {"min_period", [](const Field& f, Draft& d) { d.min_period = frames_from(f, d); }},
    {"period_step", [](const Field& f, Draft& d) { d.period_step = frames_from(f, d); }},
    {"min_buffer", [](const Field& f, Draft& d) { d.config.min_buffer = frames_from(f, d); }},
    {"exclusive", [](const Field& f, Draft& d) { d.config.exclusive_allowed = parse_flag(f.text()); }},
    {"exclusive_priority", [](const Field& f, Draft& d) { d.config.exclusive_priority = parse_flag(f.text()); }},
    {"exclusive_min_period", [](const Field& f, Draft& d) {
        d.config.exclusive_min_period = std::chrono::round<Hns>(parse_duration_in(f.text(), 100us, 1s)); }},
    {"exclusive_padding", read_padding},
    {"alignment", [](const Field& f, Draft& d) { d.hardware.alignment = Bytes{parse_integer(f.text(), 1, 4096)}; }},
    {"dma_granularity", [](const Field& f, Draft& d) { d.hardware.dma_granularity = Bytes{parse_integer(f.text(), 1, 4096)}; }},
    {"position_delay", [](const Field& f, Draft& d) { d.config.position_delay = parse_duration_in(f.text(), 0s, 10s); }},
    {"idle_loopback", [](const Field& f, Draft& d) {
        d.config.idle_loopback_packets = choose<bool>("idle loopback", f.text(), {{"none", false}, {"silence", true}}); }},
    {"unplug_error", [](const Field& f, Draft& d) {
        d.config.loss_invalidates_resources = choose<bool>("unplug error", f.text(), {{"device", false}, {"resources", true}}); }},
});

void settle_periods(Draft& device) {
    engine::DeviceConfig& config = device.config;
    const Frames period =
        device.period.value_or(frames_in(Duration{10ms}, config.format.rate, Round::nearest));
    Frames step = device.period_step.value_or(config.period_step);
    Frames min = device.min_period.value_or(std::min(round_up(config.min_period, step), period));
    const bool steps_lead_up = period % step == Frames{} && min % step == Frames{};
    if (!steps_lead_up && !device.period_step) {
        min = device.min_period.value_or(period);
        step = Frames{std::gcd(min.count(), period.count())};
    }
    const auto text = [](Frames frames) { return std::to_string(frames.count()); };
    if (min > period)
        throw Error("min_period is " + text(min) + ". Write at most the period, " + text(period));
    if (period % step != Frames{} || min % step != Frames{}) {
        throw Error("period_step is " + text(step) + ". Write one that divides both the period, " +
                    text(period) + ", and min_period, " + text(min));
    }
    config.period = period;
    config.min_period = min;
    config.period_step = step;
}

}  // namespace

std::vector<std::string_view> device_keys() {
    std::vector<std::string_view> names(keys.size());
    std::ranges::transform(keys, names.begin(), &Key::name);
    return names;
}

DeviceSetup read_device(const Fields& fields, const std::filesystem::path& folder) {
    fields.check_keys(device_keys());
    fields.require("id", "Give the device a name for events to use, such as id = \"headset\"");
    fields.require("flow", R"(Write flow = "render" or flow = "capture", or name a profile)");

    Draft device;
    device.folder = folder;
    for (const Key& key : keys) {
        if (const Field* field = fields.find(key.name)) in_field(*field, [&] { key.read(*field, device); });
    }
    at_place(fields.place, [&] { settle_periods(device); });
    device.hardware.formats = device.range.around(device.config.format);
    return static_cast<const DeviceSetup&>(device);
}

}  // namespace wasemu::harness
