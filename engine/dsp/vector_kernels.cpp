// The kernels in Highway. This file includes itself once for each instruction set.
// Each loop leaves what does not fill a vector to the reference.
//
// Only Highway's headers are used. Its library would choose the instruction set for us, but version 1.0
// calibrates a timer as it loads, which adds milliseconds to the start of every program.

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <numeric>

#include "engine/dsp/kernels.hpp"

#ifndef HWY_IS_DEBUG_BUILD
#define HWY_IS_DEBUG_BUILD 0  // Its assertions are in the library.
#ifdef __x86_64__
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_EMU128 | HWY_SCALAR))
#else
#define HWY_COMPILE_ONLY_STATIC
#endif
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/dsp/vector_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace wasemu::dsp::HWY_NAMESPACE {
namespace {

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 || HWY_HAVE_SCALABLE

[[maybe_unused]] constexpr const Kernels& table = reference_kernels;

#else

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, sum_lanes> floats;
constexpr hn::Rebind<std::int32_t, decltype(floats)> ints;
constexpr hn::Rebind<std::int16_t, decltype(floats)> shorts;
constexpr std::size_t lanes = hn::MaxLanes(floats);
using Ints = hn::Vec<decltype(ints)>;
using Floats = hn::Vec<decltype(floats)>;

/// Interleaved channels repeat their pattern in a vector after at most this many samples.
constexpr std::size_t max_pattern = lanes * max_channels;

/// Samples may lie at any address, so they are moved as bytes.
template <typename Tag>
HWY_INLINE auto load_bytes(Tag tag, const std::byte* in) {
    return hn::BitCast(
        tag, hn::LoadU(hn::Repartition<std::uint8_t, Tag>(), reinterpret_cast<const std::uint8_t*>(in)));
}

template <typename Vector>
HWY_INLINE void store_bytes(Vector vector, std::byte* out) {
    const hn::Repartition<std::uint8_t, hn::DFromV<Vector> > bytes;
    hn::StoreU(hn::BitCast(bytes, vector), bytes, reinterpret_cast<std::uint8_t*>(out));
}

HWY_INLINE Floats zero_below(float limit, Floats samples) {
    return hn::IfThenZeroElse(hn::Lt(hn::Abs(samples), hn::Set(floats, limit)), samples);
}

/// How many of `size` samples the vector loops convert.
std::size_t convertible(SampleType type, std::size_t size) {
    return type == SampleType::u8 || type == SampleType::f32 ? 0 : size - size % lanes;
}

/// Samples at the top of their words.
HWY_INLINE Ints load_words(SampleType type, const std::byte* in) {
    if (type == SampleType::s16) return hn::ShiftLeft<16>(hn::PromoteTo(ints, load_bytes(shorts, in)));
    if (type == SampleType::s32) return load_bytes(ints, in);
    if (type == SampleType::s24in32) return hn::And(load_bytes(ints, in), hn::Set(ints, -256));
    HWY_ALIGN std::int32_t words[lanes];
    for (std::size_t i = 0; i < lanes; ++i, in += 3) {
        words[i] = std::to_integer<int>(in[0]) | std::to_integer<int>(in[1]) << 8 |
                   std::to_integer<int>(in[2]) << 16;
    }
    return hn::ShiftLeft<8>(hn::Load(ints, words));
}

/// `levels` count in the type's valid bits.
HWY_INLINE void store_levels(SampleType type, Ints levels, std::byte* out) {
    if (type == SampleType::s16) return store_bytes(hn::DemoteTo(shorts, levels), out);
    if (type == SampleType::s32) return store_bytes(levels, out);
    if (type == SampleType::s24in32) return store_bytes(hn::ShiftLeft<8>(levels), out);
    HWY_ALIGN std::int32_t words[lanes];
    hn::Store(levels, ints, words);
    for (std::size_t i = 0; i < lanes; ++i) std::memcpy(out + 3 * i, &words[i], 3);
}

void decode(SampleType type, const std::byte* in, std::span<float> out) {
    const std::size_t end = convertible(type, out.size());
    const auto size = static_cast<std::size_t>(bytes_per_sample(type));
    for (std::size_t i = 0; i < end; i += lanes) {
        const auto words = load_words(type, in + i * size);
        hn::StoreU(hn::Mul(hn::ConvertTo(floats, words), hn::Set(floats, 0x1p-31F)), floats, &out[i]);
    }
    reference_kernels.decode(type, in + end * size, out.subspan(end));
}

void encode(SampleType type, std::span<const float> in, std::byte* out) {
    const std::size_t end = convertible(type, in.size());
    const auto size = static_cast<std::size_t>(bytes_per_sample(type));
    const float scale = full_scale(type);
    for (std::size_t i = 0; i < end; i += lanes) {
        auto samples = hn::LoadU(floats, &in[i]);
        // This also drops NaN, which compares false.
        samples = hn::IfThenElseZero(hn::Gt(hn::Abs(samples), hn::Set(floats, negligible)), samples);
        samples = hn::Mul(samples, hn::Set(floats, scale));
        // For s32 the upper bound rounds to 2^31, where NearestInt saturates.
        const auto levels =
            hn::NearestInt(hn::Clamp(samples, hn::Set(floats, -scale), hn::Set(floats, scale - 1)));
        store_levels(type, levels, out + i * size);
    }
    reference_kernels.encode(type, in.subspan(end), out + end * size);
}

void add(std::span<const float> in, std::span<float> sum) {
    const std::size_t end = in.size() - in.size() % lanes;
    for (std::size_t i = 0; i < end; i += lanes) {
        hn::StoreU(hn::Add(hn::LoadU(floats, &sum[i]), hn::LoadU(floats, &in[i])), floats, &sum[i]);
    }
    reference_kernels.add(in.subspan(end), sum.subspan(end));
}

/// After `size` samples each lane meets the same channel again; `end` samples are whole patterns.
struct Pattern {
    std::size_t size;
    std::size_t end;
};

Pattern pattern_of(std::size_t samples, std::size_t channels) {
    const std::size_t size = std::lcm(channels, lanes);
    return size <= max_pattern ? Pattern{size, samples - samples % size} : Pattern{0, 0};
}

void apply_gains(std::span<float> samples, std::span<const float> gains) {
    const auto [size, end] = pattern_of(samples.size(), gains.size());
    std::array<float, max_pattern> repeated;
    for (std::size_t i = 0; i < size; ++i)
        repeated[i] = i < gains.size() ? gains[i] : repeated[i - gains.size()];
    for (std::size_t column = 0; column < size; column += lanes) {
        const auto gain = hn::LoadU(floats, &repeated[column]);
        for (std::size_t i = column; i < end; i += size) {
            const auto normal = zero_below(std::numeric_limits<float>::min(), hn::LoadU(floats, &samples[i]));
            hn::StoreU(hn::Mul(normal, gain), floats, &samples[i]);
        }
    }
    reference_kernels.apply_gains(samples.subspan(end), gains);
}

void raise_peaks(std::span<const float> samples, std::span<float> peaks) {
    const auto [size, end] = pattern_of(samples.size(), peaks.size());
    std::array<float, max_pattern> highest;
    for (std::size_t column = 0; column < size; column += lanes) {
        // Magnitudes order as their bits do, and an integer maximum has no delay and no quirks with NaN.
        auto peak = hn::Zero(ints);
        for (std::size_t i = column; i < end; i += size) {
            const auto level = hn::Abs(hn::LoadU(floats, &samples[i]));
            peak = hn::Max(peak, hn::BitCast(ints, hn::IfThenElseZero(hn::Eq(level, level), level)));
        }
        hn::StoreU(hn::BitCast(floats, peak), floats, &highest[column]);
    }
    reference_kernels.raise_peaks({highest.data(), size}, peaks);
    reference_kernels.raise_peaks(samples.subspan(end), peaks);
}

void deinterleave(std::span<const float> in, Planes out) {
    const std::size_t frames = in.size() / out.channels;
    const std::size_t end = out.channels <= 2 ? frames - frames % lanes : 0;
    for (std::size_t i = 0; i < end; i += lanes) {
        auto first = zero_below(negligible, hn::LoadU(floats, &in[i * out.channels]));
        if (out.channels == 2) {
            const auto second = zero_below(negligible, hn::LoadU(floats, &in[2 * i + lanes]));
            hn::StoreU(hn::ConcatOdd(floats, second, first), floats, out.samples + out.stride + i);
            first = hn::ConcatEven(floats, second, first);
        }
        hn::StoreU(first, floats, out.samples + i);
    }
    reference_kernels.deinterleave(in.subspan(end * out.channels),
                                   {out.samples + end, out.stride, out.channels});
}

HWY_INLINE Floats scaled(const float* samples, Floats factors) {
    return hn::Mul(hn::LoadU(floats, samples), factors);
}

void blend(const float* rows, const std::array<float, 4>& weights, std::span<float> out) {
    const std::size_t size = out.size();
    const auto w0 = hn::Set(floats, weights[0]);
    const auto w1 = hn::Set(floats, weights[1]);
    const auto w2 = hn::Set(floats, weights[2]);
    const auto w3 = hn::Set(floats, weights[3]);
    for (std::size_t i = 0; i < size; i += lanes) {
        const auto outer = hn::Add(scaled(rows + i, w0), scaled(rows + 3 * size + i, w3));
        const auto inner = hn::Add(scaled(rows + size + i, w1), scaled(rows + 2 * size + i, w2));
        hn::StoreU(hn::Add(outer, inner), floats, &out[i]);
    }
}

/// Writes sum_lanes partial sums for one plane, or for two that share the loads of the coefficients.
/// There is no fused multiply-add, which not every CPU has and which rounds differently.
template <bool Pair>
HWY_INLINE void partial_sums(const float* coefficients, std::size_t taps, const float* plane,
                             std::size_t stride, float* out) {
    for (std::size_t lane = 0; lane < sum_lanes; lane += lanes) {
        auto factors = hn::LoadU(floats, coefficients + lane);
        auto first = scaled(plane + lane, factors);
        auto second = Pair ? scaled(plane + stride + lane, factors) : first;
        for (std::size_t tap = sum_lanes; tap < taps; tap += sum_lanes) {
            factors = hn::LoadU(floats, coefficients + tap + lane);
            first = hn::Add(first, scaled(plane + tap + lane, factors));
            if (Pair) second = hn::Add(second, scaled(plane + stride + tap + lane, factors));
        }
        hn::Store(first, floats, out + lane);
        if (Pair) hn::Store(second, floats, out + sum_lanes + lane);
    }
}

/// Adds neighbours in pairs until each lane holds the total of `Count` consecutive values.
template <std::size_t Count>
HWY_INLINE Floats totals(const float* values) {
    if constexpr (Count == 1) {
        return hn::Load(floats, values);
    } else {
        const auto low = totals<Count / 2>(values);
        const auto high = totals<Count / 2>(values + Count / 2 * lanes);
        return hn::Add(hn::ConcatEven(floats, high, low), hn::ConcatOdd(floats, high, low));
    }
}

void convolve(std::span<const Window> windows, std::size_t taps, Planes in, float* out) {
    // Totalling a vector's worth of samples at once costs far less than totalling each alone.
    constexpr std::size_t batch = 2 * lanes;
    HWY_ALIGN float partials[(batch + 1) * sum_lanes];
    std::size_t pending = 0;
    for (const Window& window : windows) {
        for (std::size_t channel = 0; channel < in.channels; channel += 2) {
            const float* plane = in.samples + channel * in.stride + window.start;
            if (channel + 1 < in.channels) {
                partial_sums<true>(window.coefficients, taps, plane, in.stride,
                                   partials + pending * sum_lanes);
                pending += 2;
            } else {
                partial_sums<false>(window.coefficients, taps, plane, in.stride,
                                    partials + pending * sum_lanes);
                pending += 1;
            }
            if (pending < batch) continue;
            hn::StoreU(totals<sum_lanes>(partials), floats, out);
            hn::StoreU(totals<sum_lanes>(partials + lanes * sum_lanes), floats, out + lanes);
            out += batch;
            pending -= batch;
            if (pending > 0) std::copy_n(partials + batch * sum_lanes, sum_lanes, partials);
        }
    }
    std::fill_n(partials + pending * sum_lanes, (batch - pending) % lanes * sum_lanes, 0.0F);
    for (std::size_t done = 0; done < pending; done += lanes) {
        HWY_ALIGN float rest[lanes];
        hn::Store(totals<sum_lanes>(partials + done * sum_lanes), floats, rest);
        std::copy_n(rest, std::min(lanes, pending - done), out + done);
    }
}

/// Vectors of a band's frames that are summed side by side, so that they share the loads of the samples.
constexpr std::size_t band_vectors = lanes < band_frames ? 2 : 1;

/// Those frames for `Channels` planes, which share the loads of the coefficients. The partial sums are taken
/// in as many rounds as keeps them in registers, which does not change their order.
template <std::size_t Channels>
HWY_INLINE void band_totals(const float* band, std::size_t rows, const float* plane, std::size_t stride,
                            Floats (&totals)[2][band_vectors]) {
    constexpr std::size_t at_once = band_sums / band_vectors;
    Floats sums[band_sums][Channels][band_vectors];
#pragma GCC unroll 2
    for (std::size_t round = 0; round < band_sums; round += at_once) {
        const auto for_each_sum = [&](auto use) HWY_ATTR {
#pragma GCC unroll 16
            for (std::size_t n = 0; n < at_once * Channels * band_vectors; ++n)
                use(round + n / (Channels * band_vectors), n / band_vectors % Channels, n % band_vectors);
        };
        for_each_sum([&](auto i, auto channel, auto v) HWY_ATTR { sums[i][channel][v] = hn::Zero(floats); });
        for (std::size_t row = 0; row < rows; row += band_sums) {
            for_each_sum([&](auto i, auto channel, auto v) HWY_ATTR {
                const auto sample = hn::Set(floats, plane[channel * stride + row + i]);
                const auto term = scaled(band + (row + i) * band_frames + v * lanes, sample);
                sums[i][channel][v] = hn::Add(sums[i][channel][v], term);
            });
        }
    }
#pragma GCC unroll 4
    for (std::size_t n = 0; n < Channels * band_vectors; ++n) {
        const std::size_t c = n / band_vectors;
        const std::size_t v = n % band_vectors;
        totals[c][v] = hn::Add(hn::Add(sums[0][c][v], sums[1][c][v]), hn::Add(sums[2][c][v], sums[3][c][v]));
    }
}

HWY_INLINE void store_channel(Floats samples, std::size_t channels, float* out) {
    HWY_ALIGN float values[lanes];
    hn::Store(samples, floats, values);
    for (std::size_t i = 0; i < lanes; ++i) out[i * channels] = values[i];
}

void convolve_band(std::span<const float> band, Planes in, float* out) {
    const std::size_t rows = band.size() / band_frames;
    for (std::size_t frame = 0; frame < band_frames; frame += band_vectors * lanes) {
        for (std::size_t channel = 0; channel < in.channels; channel += 2) {
            const float* plane = in.samples + channel * in.stride;
            const bool pair = channel + 1 < in.channels;
            Floats totals[2][band_vectors];
            if (pair) {
                band_totals<2>(&band[frame], rows, plane, in.stride, totals);
            } else {
                band_totals<1>(&band[frame], rows, plane, in.stride, totals);
            }
            for (std::size_t v = 0; v < band_vectors; ++v) {
                float* place = out + (frame + v * lanes) * in.channels + channel;
                if (in.channels == 2) {
                    hn::StoreInterleaved2(totals[0][v], totals[1][v], floats, place);
                    continue;
                }
                store_channel(totals[0][v], in.channels, place);
                if (pair) store_channel(totals[1][v], in.channels, place + 1);
            }
        }
    }
}

/// Scans take this many samples in a step.
constexpr std::size_t scan_step = 4 * lanes;

float largest(std::span<const float> samples) {
    if (samples.size() < scan_step) return reference_kernels.largest(samples);
    const auto pair = [&](std::size_t i) HWY_ATTR {
        return hn::Max(hn::BitCast(ints, hn::Abs(hn::LoadU(floats, &samples[i]))),
                       hn::BitCast(ints, hn::Abs(hn::LoadU(floats, &samples[i + lanes]))));
    };
    // The last step may overlap the one before it.
    const std::size_t last = samples.size() - scan_step;
    auto low = pair(last);
    auto high = pair(last + 2 * lanes);
    for (std::size_t i = 0; i < last; i += scan_step) {
        low = hn::Max(low, pair(i));
        high = hn::Max(high, pair(i + 2 * lanes));
    }
    return hn::GetLane(hn::BitCast(floats, hn::MaxOfLanes(ints, hn::Max(low, high))));
}

template <bool First>
HWY_INLINE void mix_rows(const float* in, float* sum, std::size_t end, LanePeaks& peaks) {
    constexpr std::size_t columns = sum_lanes / lanes;
    Floats highest[columns];
    for (std::size_t c = 0; c < columns; ++c) highest[c] = hn::LoadU(floats, &peaks[c * lanes]);
#pragma GCC unroll 2
    for (std::size_t row = 0; row < end; row += sum_lanes) {
#pragma GCC unroll 4
        for (std::size_t c = 0; c < columns; ++c) {
            const std::size_t i = row + c * lanes;
            const auto samples = hn::LoadU(floats, in + i);
            hn::StoreU(First ? samples : hn::Add(hn::LoadU(floats, sum + i), samples), floats, sum + i);
            const auto level = hn::Abs(samples);
#if HWY_ARCH_X86  // Its maximum gives the second operand if the first is NaN.
            highest[c] = hn::Max(level, highest[c]);
#else
            highest[c] = hn::IfThenElse(hn::Gt(level, highest[c]), level, highest[c]);
#endif
        }
    }
    for (std::size_t c = 0; c < columns; ++c) hn::StoreU(highest[c], floats, &peaks[c * lanes]);
}

void mix(std::span<const float> in, float* sum, bool first, LanePeaks& peaks) {
    const std::size_t end = in.size() - in.size() % sum_lanes;
    if (first) {
        mix_rows<true>(in.data(), sum, end, peaks);
    } else {
        mix_rows<false>(in.data(), sum, end, peaks);
    }
    if (end < in.size()) reference_kernels.mix(in.subspan(end), sum + end, first, peaks);
}

constexpr std::size_t vector_bytes = lanes * sizeof(float);

void fill_words(std::span<std::byte> memory, std::uint32_t word) {
    if (memory.size() < 4 * vector_bytes) return reference_kernels.fill_words(memory, word);
    const auto words = hn::Set(ints, static_cast<std::int32_t>(word));
    const auto fill = [&](std::byte* at) HWY_ATTR {
#pragma GCC unroll 4
        for (std::size_t i = 0; i < 4; ++i) store_bytes(words, at + i * vector_bytes);
    };
    std::byte* const last = memory.last(4 * vector_bytes).data();
    for (std::byte* at = memory.data(); at < last; at += 4 * vector_bytes) fill(at);
    fill(last);
}

bool all_words_are(std::span<const std::byte> memory, std::uint32_t word) {
    if (memory.size() < 4 * vector_bytes) return reference_kernels.all_words_are(memory, word);
    const auto words = hn::Set(ints, static_cast<std::int32_t>(word));
    const auto pair = [&](const std::byte* at) HWY_ATTR {
        return hn::Or(hn::Xor(load_bytes(ints, at), words),
                      hn::Xor(load_bytes(ints, at + vector_bytes), words));
    };
    const std::byte* const last = memory.last(4 * vector_bytes).data();
    auto low = pair(last);
    auto high = pair(last + 2 * vector_bytes);
    for (const std::byte* at = memory.data(); at < last; at += 4 * vector_bytes) {
        low = hn::Or(low, pair(at));
        high = hn::Or(high, pair(at + 2 * vector_bytes));
    }
    return hn::AllTrue(ints, hn::Eq(hn::Or(low, high), hn::Zero(ints)));
}

constexpr Kernels table{decode,   encode,        add,     apply_gains, raise_peaks, deinterleave, blend,
                        convolve, convolve_band, largest, mix,         fill_words,  all_words_are};

#endif

}  // namespace
}  // namespace wasemu::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wasemu::dsp {

std::vector<const Kernels*> vector_kernels() {
    std::vector<const Kernels*> sets;
#ifdef __x86_64__
    // Highway compiles each set with all of these features, and with those of the set before it.
    __builtin_cpu_init();
    [[maybe_unused]] const bool sse4 =
        __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") && __builtin_cpu_supports("aes");
    [[maybe_unused]] const bool avx2 = sse4 && __builtin_cpu_supports("avx2") &&
                                       __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
#if HWY_TARGETS & HWY_AVX3
    if (avx2 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd")) {
        sets.push_back(&N_AVX3::table);
    }
#endif
#if HWY_TARGETS & HWY_AVX2
    if (avx2) sets.push_back(&N_AVX2::table);
#endif
#if HWY_TARGETS & HWY_SSE4
    if (sse4) sets.push_back(&N_SSE4::table);
#endif
#else
    sets.push_back(&HWY_NAMESPACE::table);
#endif
    return sets;
}

namespace {

/// Chosen as the program loads, to keep a guard's lock off the period path. Null before that.
const Kernels* const fastest = [] {
    const auto sets = vector_kernels();
    return sets.empty() ? nullptr : sets.front();
}();

}  // namespace

const Kernels& kernels() noexcept {
    return fastest != nullptr ? *fastest : reference_kernels;
}

}  // namespace wasemu::dsp
#endif
