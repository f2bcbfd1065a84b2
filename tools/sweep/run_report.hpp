// What a sweep reads from the JSON of `--report` and `wasemu devices`.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "platform/units.hpp"

namespace wasemu::tools::sweeping {

struct RunReport {
    struct Calls {
        std::string method;
        std::int64_t count = 0;
    };

    struct Finding {
        std::string rule;
        std::string message;
        std::string advice;
    };

    /// "exit", "crash", "deadlock", "timeout" or "killed".
    std::string ended;
    Duration length{};
    bool reproducible = true;
    /// In the order of their first call.
    std::vector<Calls> calls;
    std::string last_call;
    /// The program's callback in which it crashed, if any.
    std::string callback;
    /// Those that had a stream, each once.
    std::vector<std::string> devices;
    /// By the kind of stream.
    std::map<std::string, Time> last_audio;
    /// When the event came that stands last in the scenario, of those that came.
    std::optional<Time> last_event;
    std::vector<Finding> errors;
};

/// Empty if `json` is not a whole report.
std::optional<RunReport> parse_report(const std::string& json);

struct DeviceInfo {
    std::string id;
    std::string name;
    /// "render" or "capture".
    std::string flow;
    bool is_default = false;
};

std::vector<DeviceInfo> parse_devices(const std::string& json);

}  // namespace wasemu::tools::sweeping
