// The resampler's peer: soxr at its HQ setting, from 44.1 to 48 kHz.
#include <soxr.h>

#include <memory>

#include "tests/bench/workload.hpp"

namespace wasemu::test {
namespace {

void soxr_hq(benchmark::State& state) {
    const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
    const std::unique_ptr<struct soxr, void (*)(soxr_t)> converter{
        soxr_create(44'100, 48'000, 2, nullptr, nullptr, &quality, nullptr), soxr_delete};
    Samples out(std::size_t{2} * sound_frames);  // It gives its frames in bursts.
    std::size_t total = 0;
    for ([[maybe_unused]] auto period : state) {
        std::size_t made = 0;
        soxr_process(converter.get(), sound().data(), cd_period_frames, nullptr, out.data(), sound_frames,
                     &made);
        total += made;
    }
    state.counters["frames_a_period"] =
        benchmark::Counter(static_cast<double>(total), benchmark::Counter::kAvgIterations);
}

BENCHMARK(soxr_hq)->Apply(repeat_briefly);

}  // namespace
}  // namespace wasemu::test
