#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "platform/audio_format.hpp"

namespace wasemu::dsp {

/// Routes the channels of one speaker layout to another.
///
/// A speaker that both have is copied. Mono plays on both front speakers. A missing speaker folds into its
/// neighbours, except the subwoofer, and each output is scaled so that full-scale input does not clip.
/// A mask's surplus bits are ignored, and channels beyond its bits go to outputs that have no speaker either.
/// If either mask is 0 or has a reserved bit, channels go by index.
class ChannelMap {
public:
    ChannelMap(const AudioFormat& from, const AudioFormat& to);

    /// Whether apply() is a plain copy.
    bool identity() const { return identity_; }

    /// `in` and `out` hold the same number of frames and do not overlap.
    void apply(std::span<const float> in, std::span<float> out) const noexcept;

private:
    struct Source {
        std::size_t channel;
        float gain;
    };

    static void leave_headroom(std::vector<Source>& sources);

    std::size_t inputs_;
    std::vector<std::vector<Source>> outputs_;
    bool identity_;
};

}  // namespace wasemu::dsp
