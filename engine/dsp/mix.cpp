#include "engine/dsp/mix.hpp"

#include <algorithm>

#include "engine/dsp/kernels.hpp"

namespace wasemu::dsp {

void add(std::span<const float> in, std::span<float> sum) noexcept {
    kernels().add(in, sum);
}

void apply_gains(std::span<float> samples, std::span<const float> gain_per_channel) noexcept {
    if (std::ranges::all_of(gain_per_channel, [](float gain) { return gain == 1.0F; })) return;
    kernels().apply_gains(samples, gain_per_channel);
}

void measure_peaks(std::span<const float> samples, std::span<float> peak_per_channel) noexcept {
    if (peak_per_channel.empty()) return;
    std::ranges::fill(peak_per_channel, 0.0F);
    kernels().raise_peaks(samples, peak_per_channel);
}

}  // namespace wasemu::dsp
