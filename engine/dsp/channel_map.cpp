#include "engine/dsp/channel_map.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <numbers>

namespace wasemu::dsp {
namespace {

using Mask = std::uint32_t;

constexpr Mask front_left = 0x1;
constexpr Mask front_right = 0x2;
constexpr Mask center = 0x4;
constexpr Mask subwoofer = 0x8;
constexpr Mask back_left = 0x10;
constexpr Mask back_right = 0x20;
constexpr Mask inner_left = 0x40;
constexpr Mask inner_right = 0x80;
constexpr Mask back_center = 0x100;
constexpr Mask side_left = 0x200;
constexpr Mask side_right = 0x400;
constexpr Mask fronts = front_left | front_right;
constexpr Mask backs = back_left | back_right;
constexpr Mask sides = side_left | side_right;
constexpr int speaker_count = 18;

constexpr float minus_3_db = std::numbers::sqrt2_v<float> / 2;

struct Route {
    Mask speakers = 0;
    float gain = 0;
};

/// Where each speaker's sound goes when it is missing, in order of preference. Indexed by mask bit.
constexpr std::array<std::array<Route, 4>, speaker_count> stand_ins{{
    {{{inner_left, 1}, {center, minus_3_db}}},
    {{{inner_right, 1}, {center, minus_3_db}}},
    {{{fronts, minus_3_db}, {inner_left | inner_right, minus_3_db}}},
    {},
    {{{side_left, 1}, {back_center, minus_3_db}, {front_left, minus_3_db}, {center, 0.5F}}},
    {{{side_right, 1}, {back_center, minus_3_db}, {front_right, minus_3_db}, {center, 0.5F}}},
    {{{front_left, 1}, {center, minus_3_db}}},
    {{{front_right, 1}, {center, minus_3_db}}},
    {{{backs, minus_3_db}, {sides, minus_3_db}, {fronts, 0.5F}, {center, 0.5F}}},
    {{{back_left, 1}, {front_left, minus_3_db}, {center, 0.5F}}},
    {{{back_right, 1}, {front_right, minus_3_db}, {center, 0.5F}}},
    // The top layer: centre, then front and back from left to right.
    {{{center, minus_3_db}, {fronts, 0.5F}}},
    {{{front_left, minus_3_db}, {center, 0.5F}}},
    {{{center, minus_3_db}, {fronts, 0.5F}}},
    {{{front_right, minus_3_db}, {center, 0.5F}}},
    {{{back_left, minus_3_db}, {side_left, minus_3_db}, {front_left, 0.5F}, {center, 0.5F}}},
    {{{back_center, minus_3_db}, {backs, 0.5F}, {fronts, 0.5F}, {center, 0.5F}}},
    {{{back_right, minus_3_db}, {side_right, minus_3_db}, {front_right, 0.5F}, {center, 0.5F}}},
}};

Mask lowest(Mask mask) {
    return mask & (0U - mask);
}

/// The speakers that the format's channels really have; 0 if they go by index.
Mask speakers_of(const AudioFormat& format) {
    Mask mask = format.channel_mask >> speaker_count == 0 ? format.channel_mask : 0;
    while (std::popcount(mask) > format.channels) mask ^= std::bit_floor(mask);
    return mask;
}

Route route(Mask speaker, Mask available) {
    if ((speaker & available) != 0) return {speaker, 1};
    if (speaker == subwoofer) return {};
    for (const Route& stand_in : stand_ins[static_cast<std::size_t>(std::countr_zero(speaker))]) {
        if (stand_in.speakers != 0 && (stand_in.speakers & ~available) == 0) return stand_in;
    }
    return {available & ~subwoofer, minus_3_db};
}

/// Calls connect(input, output, gain) for each path from an input channel to an output channel.
template <typename Connect>
void for_each_path(const AudioFormat& from, const AudioFormat& to, Connect connect) {
    Mask sources = speakers_of(from);
    Mask targets = speakers_of(to);
    if (to.channels == 1) {
        targets = center;
        if (sources == 0) sources = default_channel_mask(from.channels);
    }
    const auto follow = [&](int input, Route path) {
        for (Mask rest = path.speakers; rest != 0; rest ^= lowest(rest)) {
            connect(input, std::popcount(targets & (lowest(rest) - 1)), path.gain);
        }
    };

    if (from.channels == 1) {
        if (to.channels == 1) return connect(0, 0, 1.0F);
        if (targets == 0) targets = fronts;
        const bool plain_mono = sources == 0 || sources == center || (sources & targets) == 0;
        if (plain_mono && (targets & fronts) == fronts) return follow(0, {fronts, 1});
    }

    int input = 0;
    int output = 0;
    if (sources != 0 && targets != 0) {
        for (; sources != 0; sources ^= lowest(sources)) follow(input++, route(lowest(sources), targets));
        output = std::popcount(targets);
    }
    while (input < from.channels && output < to.channels) connect(input++, output++, 1.0F);
}

}  // namespace

ChannelMap::ChannelMap(const AudioFormat& from, const AudioFormat& to)
    : inputs_(static_cast<std::size_t>(from.channels)),
      outputs_(static_cast<std::size_t>(to.channels)),
      identity_(from.channels == to.channels) {
    for_each_path(from, to, [&](int input, int output, float gain) {
        outputs_[static_cast<std::size_t>(output)].push_back({static_cast<std::size_t>(input), gain});
    });
    for (std::size_t output = 0; output < outputs_.size(); ++output) {
        auto& sources = outputs_[output];
        leave_headroom(sources);
        identity_ = identity_ && sources.size() == 1 && sources[0].channel == output && sources[0].gain == 1;
    }
}

void ChannelMap::leave_headroom(std::vector<Source>& sources) {
    // Rounding can leave the sum just above 1, hence the loop.
    for (;;) {
        float sum = 0;
        for (const Source& source : sources) sum += source.gain;
        if (sum <= 1) return;
        for (Source& source : sources) source.gain /= sum;
    }
}

void ChannelMap::apply(std::span<const float> in, std::span<float> out) const noexcept {
    const std::size_t width = outputs_.size();
    const std::size_t frames = in.size() / inputs_;
    for (std::size_t output = 0; output < width; ++output) {
        const auto fill = [&](auto sample_of) {
            for (std::size_t i = 0; i < frames; ++i) out[i * width + output] = sample_of(&in[i * inputs_]);
        };
        const auto& sources = outputs_[output];
        if (sources.size() == 1 && sources[0].gain == 1) {
            fill([channel = sources[0].channel](const float* frame) { return frame[channel]; });
        } else {
            fill([&](const float* frame) {
                float sum = 0;
                for (const Source& source : sources) sum += frame[source.channel] * source.gain;
                return sum;
            });
        }
    }
}

}  // namespace wasemu::dsp
