#include "tools/sweep/run_report.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace wasemu::tools::sweeping {
namespace {

using Json = nlohmann::json;

/// Empty for null, and for a key that is not there.
std::string text_at(const Json& object, const char* key) {
    const auto found = object.find(key);
    return found != object.end() && found->is_string() ? found->get<std::string>() : "";
}

std::optional<Time> time_at(const Json& object, const char* key) {
    const auto found = object.find(key);
    if (found == object.end() || !found->is_number()) return std::nullopt;
    return std::chrono::round<Duration>(std::chrono::duration<double>{found->get<double>()});
}

void read_stream(const Json& stream, RunReport& report) {
    const std::string device = text_at(stream, "device");
    if (std::ranges::count(report.devices, device) == 0) report.devices.push_back(device);
    if (const auto time = time_at(stream, "last_audio")) {
        Time& latest = report.last_audio[text_at(stream, "kind")];
        latest = std::max(latest, *time);
    }
}

RunReport read_report(const Json& json) {
    RunReport report;
    report.ended = json.at("ended");
    report.length = time_at(json, "machine_seconds").value_or(Duration{});
    report.reproducible = json.at("reproducible");
    report.last_call = text_at(json, "last_call");
    report.callback = text_at(json, "in_callback");
    int last_line = 0;
    for (const Json& event : json.at("events")) {
        if (event.at("line") < last_line) continue;
        last_line = event.at("line");
        report.last_event = time_at(event, "time");
    }
    for (const Json& calls : json.at("calls"))
        report.calls.push_back({calls.at("method"), calls.at("count")});
    for (const Json& stream : json.at("streams")) read_stream(stream, report);
    for (const Json& finding : json.at("findings")) {
        if (text_at(finding, "severity") != "error") continue;
        report.errors.push_back(
            {text_at(finding, "rule"), text_at(finding, "message"), text_at(finding, "advice")});
    }
    return report;
}

}  // namespace

std::optional<RunReport> parse_report(const std::string& json) {
    try {
        return read_report(Json::parse(json));
    } catch (const Json::exception&) {
        return std::nullopt;
    }
}

std::vector<DeviceInfo> parse_devices(const std::string& json) {
    std::vector<DeviceInfo> devices;
    for (const Json& device : Json::parse(json)) {
        devices.push_back({device.at("id"), device.at("name"), device.at("flow"), device.at("default")});
    }
    return devices;
}

}  // namespace wasemu::tools::sweeping
