// One run of a sweep, and how it is judged.
#pragma once

#include "tools/sweep/testbed.hpp"

namespace wasemu::tools::sweeping {

struct Verdict {
    /// "crash", "deadlock", "hang", "no-recovery", "error-exit", or a rule of the checker.
    std::string kind;
    /// Equal for failures that seem to have one cause.
    std::string cause;
    /// May have several lines.
    std::string message;
    /// For the replay's --timeout. Zero if it ends by itself.
    Duration timeout{};
    bool reproducible = true;

    bool never_ends() const { return kind == "hang" || kind == "deadlock"; }
};

struct Trial {
    const Testbed* testbed = nullptr;
    std::uint64_t seed = 0;
    /// Null in a learning run.
    const Fault* fault = nullptr;
    /// How the learning run with this testbed and seed went.
    const Outcome* lesson = nullptr;
    const DeviceInfo* device = nullptr;
    Point point{};
    /// Empty unless it has failed.
    std::optional<Verdict> verdict{};

    std::string scenario() const;
    /// Unique in a sweep, such as "unplug speakers IAudioClient::Start#1 seed 0".
    std::string name() const;
    /// Such as "speakers is unplugged for good, before call 1 of IAudioClient::Start (seed 0)".
    std::string story() const;
};

/// Empty if the run passes.
std::optional<Verdict> judge(const Trial& trial, const Outcome& outcome, const Limits& limits,
                             bool expect_recovery);

}  // namespace wasemu::tools::sweeping
