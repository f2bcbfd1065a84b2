// A minute of 32 streams at the 128-frame period, on the real clock.
#include <algorithm>
#include <ctime>
#include <list>

#include "tests/bench/feeding.hpp"

namespace wasemu::test {
namespace {

using namespace std::chrono_literals;
using HostClock = std::chrono::steady_clock;
using Microseconds = std::chrono::duration<double, std::micro>;

constexpr Frames short_period{128};

void real_clock(benchmark::State& state) {
    const Machine machine{{.clock = Clock::real_clock}};
    const StreamSetup setup{.engine_period = short_period};
    std::list<Player> players;
    for (int i = 0; i < 32; ++i) top_up(players.emplace_back(setup), sound());
    for (const Player& player : players) must(player.client->Start());

    const Duration period = duration_of(short_period, 48'000);
    std::vector<double> jitter;
    jitter.reserve(2 * (1min / period));
    const Time start = machine.now();
    const auto host_start = HostClock::now();
    const std::clock_t cpu_start = std::clock();
    for ([[maybe_unused]] auto once : state) {
        for (std::optional<HostClock::time_point> last; machine.now() - start < 1min;) {
            players.front().wait();
            const auto woke = HostClock::now();
            if (last) jitter.push_back(std::abs(Microseconds{woke - *last - period}.count()));
            last = woke;
            for (const Player& player : players) top_up(player, sound());
        }
    }
    const Duration passed = machine.now() - start;
    const std::chrono::duration<double> host_passed = HostClock::now() - host_start;
    const double cpu_seconds = static_cast<double>(std::clock() - cpu_start) / CLOCKS_PER_SEC;

    std::ranges::sort(jitter);
    state.counters["cpu_percent"] = 100 * cpu_seconds / host_passed.count();
    state.counters["jitter_median_us"] = jitter[jitter.size() / 2];
    state.counters["jitter_99_us"] = jitter[jitter.size() * 99 / 100];
    state.counters["jitter_max_us"] = jitter.back();
    state.counters["slip_ms"] = Microseconds{host_passed - passed}.count() / 1000;
    for (const StreamStats& stream : machine.streams())
        state.counters["glitches"] += static_cast<double>(stream.glitches);
}

BENCHMARK(real_clock)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace wasemu::test
