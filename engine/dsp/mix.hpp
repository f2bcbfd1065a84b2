#pragma once

#include <span>

namespace wasemu::dsp {

/// sum[i] += in[i]. `sum` is at least as long as `in`.
void add(std::span<const float> in, std::span<float> sum) noexcept;

/// Scales whole interleaved frames. If every gain is 1 no bit changes; otherwise denormals become 0.
void apply_gains(std::span<float> samples, std::span<const float> gain_per_channel) noexcept;

/// Overwrites each peak with its channel's largest magnitude. NaN is ignored.
void measure_peaks(std::span<const float> samples, std::span<float> peak_per_channel) noexcept;

}  // namespace wasemu::dsp
