#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "platform/audio_format.hpp"

namespace wasemu::dsp {

/// A convolution keeps this many partial sums whatever the vector width, then adds neighbours in pairs.
inline constexpr std::size_t sum_lanes = 16;

/// A band holds the coefficients of this many consecutive output frames side by side, a row for each
/// input frame. Each lane of a vector then sums for a frame of its own, and no lanes need totalling.
inline constexpr std::size_t band_frames = 16;
/// Its rows go in turn to this many partial sums, so that no addition waits for the last.
inline constexpr std::size_t band_sums = 4;

/// The resampler takes smaller samples as 0, so that none of its products is denormal.
inline constexpr float negligible = 1e-18F;

/// Audio with each channel in a row of its own.
struct Planes {
    float* samples;
    std::size_t stride;
    std::size_t channels;
};

/// One output frame of a convolution: its coefficients, and the first input frame under them.
struct Window {
    const float* coefficients;
    std::size_t start;
};

/// The peak of every sum_lanes-th sample. For a channel count that divides sum_lanes, a meter reads the
/// same in it as in all of the samples.
using LanePeaks = std::array<float, sum_lanes>;

/// The inner loops. Every set gives the same bits as reference_kernels, NaN payloads aside.
struct Kernels {
    void (*decode)(SampleType type, const std::byte* in, std::span<float> out);
    void (*encode)(SampleType type, std::span<const float> in, std::byte* out);
    void (*add)(std::span<const float> in, std::span<float> sum);
    void (*apply_gains)(std::span<float> samples, std::span<const float> gains);
    /// Raises each peak to its channel's largest magnitude.
    void (*raise_peaks)(std::span<const float> samples, std::span<float> peaks);
    void (*deinterleave)(std::span<const float> in, Planes out);
    /// The weighted sum of four consecutive rows, each as long as `out`: a multiple of sum_lanes.
    void (*blend)(const float* rows, const std::array<float, 4>& weights, std::span<float> out);
    /// Writes one interleaved frame for each window. `taps` is a multiple of sum_lanes.
    void (*convolve)(std::span<const Window> windows, std::size_t taps, Planes in, float* out);
    /// Writes band_frames interleaved frames. The band's rows are a multiple of band_sums.
    void (*convolve_band)(std::span<const float> band, Planes in, float* out);
    /// The largest magnitude, or NaN if there is one. It compares bits, so denormals do not slow it.
    float (*largest)(std::span<const float> samples);
    /// Adds `in` to `sum`, or copies it if it is the `first`, and raises `peaks` on the way.
    void (*mix)(std::span<const float> in, float* sum, bool first, LanePeaks& peaks);
    /// The checker's: `memory` is whole words, at any address.
    void (*fill_words)(std::span<std::byte> memory, std::uint32_t word);
    bool (*all_words_are)(std::span<const std::byte> memory, std::uint32_t word);
};

/// Plain loops: the definition of each result.
extern const Kernels reference_kernels;

/// A set for each vector instruction set that this CPU runs, the fastest first.
std::vector<const Kernels*> vector_kernels();

/// The fastest set that this CPU runs.
const Kernels& kernels() noexcept;

/// The value of a full-scale sample of an integer type, as its valid bits count it.
constexpr float full_scale(SampleType type) {
    switch (type) {
        case SampleType::u8: return 0x1p7F;
        case SampleType::s16: return 0x1p15F;
        case SampleType::s32: return 0x1p31F;
        default: return 0x1p23F;
    }
}

}  // namespace wasemu::dsp
