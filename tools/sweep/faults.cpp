#include "tools/sweep/faults.hpp"

#include <array>
#include <set>

namespace wasemu::tools::sweeping {
namespace {

using namespace std::chrono_literals;

/// Short enough that a program which plays for a second has time to recover.
constexpr Duration briefly = 200ms;

constexpr auto table = std::to_array<Fault>({
    {"unplug", "% is unplugged for good", Scope::device, "unplug", {}, {}, {}, Recovery::impossible},
    {"replug", "% is unplugged", Scope::device, "unplug", briefly},
    {"replace", "% is removed and another device arrives", Scope::device_with_spare, "remove"},
    {"disable", "% is disabled", Scope::device, "disable", briefly},
    {"set-default", "a new device becomes the default in place of %", Scope::spare, "set-default"},
    {"set-format", "the rate of % changes", Scope::device, "set-format"},
    {"take-exclusive", "another program takes % in exclusive mode", Scope::device, "take-exclusive", briefly},
    {"short-period",
     "another program shortens the period of %",
     Scope::device,
     "other-stream",
     {},
     "period",
     "128"},
    {"stop-service", "the audio service stops", Scope::machine, "stop-service", briefly},
    {"suspend", "the machine sleeps and loses its streams", Scope::machine, "suspend", briefly},
    {"doze", "the machine sleeps and keeps its streams", Scope::machine, "suspend", 3s, "streams", "kept"},
    {"deny-microphone", "the privacy switch denies the microphone", Scope::microphones, "deny-microphone",
     briefly},
    {"stall-engine", "the engine stalls", Scope::machine, "stall-engine", 50ms},
    {"break-driver",
     "the driver of % refuses buffers",
     Scope::device,
     "break-driver",
     briefly,
     {},
     {},
     Recovery::optional},
    {"fail-allocation",
     "an allocation fails",
     Scope::machine,
     "fail-allocation",
     {},
     {},
     {},
     Recovery::optional},
});

}  // namespace

std::span<const Fault> faults() {
    return table;
}

std::vector<Point> points_in(const RunReport& report) {
    std::vector<Point> points;
    for (const auto& [method, count] : report.calls) {
        // The first, the second and the last often come from different lines: a prefill, a loop and a drain.
        for (const std::int64_t nth : std::set<std::int64_t>{1, 2, count / 2 + 1, count}) {
            if (nth <= count) points.push_back({method, nth});
        }
    }
    std::set<std::chrono::milliseconds> times;
    for (const int sixths : {1, 3, 5}) {
        times.insert(std::chrono::floor<std::chrono::milliseconds>(report.length * sixths / 6));
    }
    for (const auto time : times) points.push_back({"", 0, time});
    return points;
}

}  // namespace wasemu::tools::sweeping
