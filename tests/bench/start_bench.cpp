// The start and exit of a linked program, from the outside.
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <string>

#include "tests/bench/workload.hpp"

namespace wasemu::test {
namespace {

/// Empty if it fails.
std::string output_of(std::string program) {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) return {};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    std::string quiet = "WASEMU_LOG=error";
    const std::array<char*, 2> arguments{program.data()};
    const std::array<char*, 2> environment{quiet.data()};

    pid_t child = 0;
    int status =
        posix_spawn(&child, program.c_str(), &actions, nullptr, arguments.data(), environment.data());
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (status == 0) waitpid(child, &status, 0);
    std::array<char, 64> text{};
    const bool answered = read(ends[0], text.data(), text.size() - 1) > 0;
    close(ends[0]);
    return answered && status == 0 ? text.data() : "";
}

void start_and_exit(benchmark::State& state) {
    std::string megabytes;
    for ([[maybe_unused]] auto run : state) megabytes = output_of(ONE_PERIOD);
    if (megabytes.empty()) return state.SkipWithError("the program failed");
    state.counters["resident_MB"] = std::stod(megabytes);
}

BENCHMARK(start_and_exit)->UseRealTime()->Unit(benchmark::kMillisecond)->Apply(repeat_briefly);

}  // namespace
}  // namespace wasemu::test
