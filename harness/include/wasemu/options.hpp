#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <wasemu/error.hpp>

namespace wasemu {

enum class Clock {
    /// Time jumps ahead whenever every thread waits, and a run repeats exactly.
    virtual_clock,
    /// Time follows the wall clock, and threads run freely.
    real_clock,
};

/// How a machine is run: the options of `wasemu run`.
struct __attribute__((visibility("default"))) Options {
    std::optional<std::filesystem::path> scenario{};
    /// What the default microphone hears.
    std::optional<std::filesystem::path> input{};
    /// Where to write what the default speakers play.
    std::optional<std::filesystem::path> output{};
    Clock clock = Clock::virtual_clock;
    /// Picks the order of threads on the virtual clock. 0 is their order of arrival.
    std::uint64_t seed = 0;
    /// The machine time at which the process ends with status 124. Zero is never.
    std::chrono::nanoseconds timeout{};
    /// Where to write every layer's events, as JSON Lines.
    std::optional<std::filesystem::path> trace{};
    /// Where to write how the run went, as JSON.
    std::optional<std::filesystem::path> report{};
    /// Checker rules that report nothing, and rules whose findings are errors. "all" names every rule.
    std::vector<std::string> silence{};
    std::vector<std::string> raise{};
    /// Where to open a Unix socket for `wasemu ctl`. While it is open, no wait counts as a deadlock.
    std::optional<std::filesystem::path> control{};
    /// False opens no device's file, not even those that the scenario names: for looking at a machine.
    bool use_files = true;

    /// Reads the WASEMU_* variables. Throws Error.
    static Options from_environment();

    /// Throws the Error that making a Machine would, as far as that can be known without changing a file
    /// or reading from a pipe.
    void check() const;
    /// Throws Error if the machine would overwrite `file`, which the program means to read.
    void check_reading(const std::filesystem::path& file) const;
    /// As check(), with `file` as one more output, which the program means to write.
    void check_writing(const std::filesystem::path& file) const;
};

/// Leaves pthreads, the C++ library's threads and locks, and std::chrono's clocks to the host, as
/// WASEMU_THREADS=host does. For a program that measures the host's time. Call it before starting a thread.
__attribute__((visibility("default"))) void use_host_threads();

}  // namespace wasemu
