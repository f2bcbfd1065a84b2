#pragma once

#include <cstddef>
#include <span>

#include "platform/audio_format.hpp"

namespace wasemu::dsp {

/// Scales by a power of two, so every type but s32 comes back from encode() unchanged.
/// `in` holds out.size() samples and may be unaligned.
void decode(SampleType type, const std::byte* in, std::span<float> out) noexcept;

/// Integers are rounded to nearest (ties to even) and clamped, and NaN becomes silence; f32 is a bit copy.
/// `out` has room for in.size() samples and may be unaligned.
void encode(SampleType type, std::span<const float> in, std::byte* out) noexcept;

}  // namespace wasemu::dsp
