// The whole stack through the public WASAPI calls, on the virtual clock. One iteration is one 10 ms period.
#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <list>
#include <vector>

#include <wasemu/machine.hpp>

#include "tests/support/wasapi.hpp"

namespace wasemu::test {
namespace {

constexpr double period_seconds = 0.01;

double peak_megabytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return static_cast<double>(usage.ru_maxrss) / 1e6;
#else
    return static_cast<double>(usage.ru_maxrss) / 1e3;
#endif
}

void report(benchmark::State& state, const Machine& machine) {
    for (const StreamStats& stream : machine.streams()) {
        if (stream.glitches != 0 || stream.frames == 0) state.SkipWithError("a stream did not run cleanly");
    }
    const double seconds = static_cast<double>(state.iterations()) * period_seconds;
    state.counters["machine_seconds"] = benchmark::Counter(seconds, benchmark::Counter::kIsRate);
    state.counters["peak_MB"] = peak_megabytes();
}

void render(benchmark::State& state, std::uint32_t rate, const Options& options = {}) {
    const Machine machine{options};
    const StreamSetup setup{
        {.rate = rate}, AUDCLNT_STREAMFLAGS_EVENTCALLBACK | AUDCLNT_STREAMFLAGS_AUTOCONVERTPCM, Hns{0}};
    std::list<Player> players;
    for (int i = 0; i < state.range(0); ++i) players.emplace_back(setup);
    const std::vector<float> audio(setup.format.samples(Frames{players.front().size}), 0.001F);
    const auto fill = [&] {
        for (const Player& player : players) {
            player.write(
                std::as_bytes(std::span{audio}.first(std::size_t{2} * (player.size - player.padding()))));
        }
    };

    fill();
    for (const Player& player : players) must(player.client->Start());
    for ([[maybe_unused]] auto period : state) {
        players.front().wait();
        fill();
    }
    report(state, machine);
}

const std::filesystem::path trace_file = std::filesystem::temp_directory_path() / "wasemu-bench-trace.jsonl";

void remove_trace(const benchmark::State& /*state*/) {
    std::filesystem::remove(trace_file);
}

void capture(benchmark::State& state) {
    const Machine machine;
    const Recorder recorder;
    std::vector<std::byte> copy(recorder.format.bytes(Frames{recorder.size}).size());
    must(recorder.client->Start());
    for ([[maybe_unused]] auto period : state) {
        recorder.wait();
        recorder.drain(
            [&](const Recorder::Packet& packet) { std::ranges::copy(packet.frames, copy.begin()); });
        benchmark::DoNotOptimize(copy.data());
    }
    report(state, machine);
}

// A minute, an hour and a day, first, so that their peak memory is their own.
BENCHMARK_CAPTURE(render, minute, 48'000)->Arg(1)->Iterations(6'000);
BENCHMARK_CAPTURE(render, hour, 48'000)->Arg(1)->Iterations(360'000);
BENCHMARK_CAPTURE(render, day, 48'000)->Arg(1)->Iterations(8'640'000);
BENCHMARK_CAPTURE(render, streams, 48'000)->Arg(1)->Arg(32)->Arg(320);
BENCHMARK_CAPTURE(render, from_44100, 44'100)->Arg(1);
BENCHMARK_CAPTURE(render, traced, 48'000, {.trace = trace_file})
    ->Arg(1)
    ->Iterations(60'000)
    ->Teardown(remove_trace);
BENCHMARK(capture);

}  // namespace
}  // namespace wasemu::test

int main(int argc, char** argv) {
    wasemu::use_host_threads();
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
