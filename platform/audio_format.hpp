#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "platform/units.hpp"

namespace wasemu {

inline constexpr int max_channels = 64;
inline constexpr std::uint32_t max_rate = 384'000;

enum class Flow { render, capture };

/// Little-endian samples. s24 is packed; s24in32 keeps its 24 bits at the top of the word.
enum class SampleType { u8, s16, s24, s24in32, s32, f32 };

constexpr int bytes_per_sample(SampleType type) {
    switch (type) {
        case SampleType::u8: return 1;
        case SampleType::s16: return 2;
        case SampleType::s24: return 3;
        default: return 4;
    }
}

constexpr std::string_view name_of(SampleType type) {
    switch (type) {
        case SampleType::u8: return "u8";
        case SampleType::s16: return "s16";
        case SampleType::s24: return "s24";
        case SampleType::s24in32: return "s24in32";
        case SampleType::s32: return "s32";
        default: return "f32";
    }
}

/// The speaker positions that Windows assumes for a channel count; 0 (direct out) if it has none.
constexpr std::uint32_t default_channel_mask(int channels) {
    switch (channels) {
        case 1: return 0x4;
        case 2: return 0x3;
        case 3: return 0x7;
        case 4: return 0x33;
        case 5: return 0x37;
        case 6: return 0x3f;
        case 7: return 0x13f;
        case 8: return 0x63f;
        default: return 0;
    }
}

/// Interleaved PCM.
struct AudioFormat {
    SampleType type = SampleType::f32;
    std::uint32_t rate = 48'000;
    int channels = 2;
    std::uint32_t channel_mask = 0x3;

    constexpr Bytes frame_size() const { return Bytes{bytes_per_sample(type) * channels}; }
    constexpr Bytes bytes(Frames frames) const { return frame_size() * frames.count(); }
    constexpr Frames frames(Bytes bytes) const { return Frames{bytes / frame_size()}; }
    constexpr std::size_t samples(Frames frames) const { return (frames * channels).size(); }
    /// The byte that silence is filled with.
    constexpr std::byte silence() const { return type == SampleType::u8 ? std::byte{0x80} : std::byte{0}; }

    friend constexpr bool operator==(const AudioFormat&, const AudioFormat&) = default;
};

}  // namespace wasemu
