// A day of machine time on a device whose clock drifts: memory must stay level, and the position exact.
#include <algorithm>

#include "tests/bench/feeding.hpp"
#include "tests/bench/resident.hpp"

namespace wasemu::test {
namespace {

using namespace std::chrono_literals;

constexpr std::int64_t drift_ppm = 37;
/// From Start to the DMA's first frame: the engine's first pass, and one period.
constexpr Duration run_up = 11ms;

/// Worked out from the time alone, with none of the stack's arithmetic.
std::int64_t frames_after(Duration span) {
    const auto ticks = static_cast<__uint128_t>(span.count()) * 48'000 * (1'000'000 + drift_ppm);
    return static_cast<std::int64_t>(ticks / 1'000'000'000'000'000);
}

void day(benchmark::State& state) {
    const Machine machine = Machine::from_text("[[device]]\nid = 'speakers'\nflow = 'render'\ndrift_ppm = " +
                                               std::to_string(drift_ppm));
    const Player player{event_driven()};
    const auto clock = player.service<IAudioClock>();
    UINT64 frequency = 0;
    must(clock->GetFrequency(&frequency));
    top_up(player, sound());
    must(player.client->Start());
    const Time began = machine.now() + run_up;

    std::int64_t worst_error = 0;
    double after_a_minute = 0;
    for ([[maybe_unused]] auto once : state) {
        while (machine.now() < 24h) {
            for (int period = 0; period < 6'000; ++period) {
                player.wait();
                top_up(player, sound());
            }
            UINT64 position = 0;
            must(clock->GetPosition(&position, nullptr));
            const auto frames = static_cast<std::int64_t>(position / (frequency / 48'000));
            worst_error = std::max(worst_error, std::abs(frames - frames_after(machine.now() - began)));
            if (after_a_minute == 0) after_a_minute = resident_megabytes();
        }
    }
    state.counters["growth_MB"] = resident_megabytes() - after_a_minute;
    state.counters["error_frames"] = static_cast<double>(worst_error);
    require_clean(state, machine);
}

BENCHMARK(day)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace wasemu::test
