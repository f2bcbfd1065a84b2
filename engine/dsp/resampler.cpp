#include "engine/dsp/resampler.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "engine/dsp/filter_bank.hpp"
#include "engine/dsp/kernels.hpp"

namespace wasemu::dsp {
namespace {

/// Input frames that are filtered in one go.
constexpr std::size_t chunk = 512;
/// Output frames that are convolved in one go. Interpolated coefficients must stay in the cache meanwhile.
constexpr std::size_t stored_batch = 64;
constexpr std::size_t interpolated_batch = 8;
/// The highest ratio that one filter serves.
constexpr std::int64_t max_ratio = 64;
/// An adjustable resampler counts at least this many ticks in an input frame.
constexpr std::int64_t fine_ticks = std::int64_t{1} << 30;
/// Frames that it keeps for a longer filter to reach back to.
constexpr std::size_t spare_history = 1024;

std::int64_t divide_up(std::int64_t value, std::int64_t divisor) {
    return value / divisor + (value % divisor > 0 ? 1 : 0);
}

/// Rounds the ratio to steps, so that following a drifting clock does not build a filter each time.
LowPass adjustable_filter(double ratio) {
    constexpr double steps = 512;
    if (ratio < 1 + 1 / steps) return LowPass::for_ratio(1);
    return LowPass::for_ratio(std::min<double>(std::ceil(ratio * steps) / steps, 4 * max_ratio));
}

}  // namespace

Resampler::Resampler(int channels, std::uint32_t in_rate, std::uint32_t out_rate, bool adjustable)
    : channels_(static_cast<std::size_t>(channels)),
      adjustable_(adjustable),
      in_ticks_(out_rate),
      out_ticks_(in_rate) {
    if (channels < 1 || in_rate == 0 || out_rate == 0) {
        throw std::invalid_argument("a resampler needs a channel and rates above 0");
    }
    if (adjustable) {
        const std::int64_t factor = divide_up(fine_ticks, in_ticks_);
        in_ticks_ *= factor;
        out_ticks_ *= factor;
    } else {
        in_ticks_ /= std::gcd(in_rate, out_rate);
        out_ticks_ /= std::gcd(in_rate, out_rate);
        if (in_rate == out_rate) return;
    }

    decimation_ = divide_up(out_ticks_, in_ticks_ * max_ratio);
    if (decimation_ > 1) {
        front_ = std::make_unique<Resampler>(channels, static_cast<std::uint32_t>(decimation_), 1);
        decimated_.resize(chunk * channels_);
    }
    lag_ = min_lag();

    // The filter's centre is placed so that the whole delay is a whole number of output frames.
    const LowPass filter = adjustable ? adjustable_filter(ratio()) : LowPass::for_ratio(ratio());
    const double fixed_delay = front_delay() + static_cast<double>(lag_);
    const double lead = std::ceil((filter.half_width + fixed_delay) / ratio()) * ratio() - fixed_delay;
    use_filter(FilterBank::shared({filter, lead, in_ticks_ * decimation_}));
}

Frames Resampler::input_needed(Frames out) const noexcept {
    if (out <= Frames{0}) return Frames{0};
    const std::int64_t frames = divide_up(position_ + out.count() * out_ticks_, in_ticks_) - undecimated_;
    return Frames{std::max<std::int64_t>(frames, 0)};
}

Frames Resampler::output_available(Frames in) const noexcept {
    const std::int64_t ticks = (in.count() + undecimated_) * in_ticks_ - position_;
    return Frames{std::max<std::int64_t>(ticks / out_ticks_, 0)};
}

void Resampler::process(std::span<const float> in, std::span<float> out) noexcept {
    if (!bank_) {
        std::copy_n(in.begin(), std::min(in.size(), out.size()), out.begin());
        return;
    }
    do {
        const auto piece = in.first(std::min(in.size(), chunk * channels_));
        in = in.subspan(piece.size());
        const std::size_t added = append(piece);
        out = out.subspan(emit(out, history_ + added));
        for (std::size_t channel = 0; added > 0 && channel < channels_; ++channel) {
            float* plane = &planes_[channel * (history_ + chunk)];
            std::copy(plane + added, plane + added + history_, plane);
        }
    } while (!in.empty());
    std::ranges::fill(out, 0.0F);
}

Frames Resampler::delay() const noexcept {
    if (!bank_) return Frames{0};
    const double frames = bank_->design().lead + static_cast<double>(lag_) + front_delay();
    return Frames{std::max(std::llround(frames / ratio()) - 1, 0LL)};
}

void Resampler::reset() noexcept {
    if (front_) front_->reset();
    undecimated_ = 0;
    position_ = 0;
    std::ranges::fill(planes_, 0.0F);
}

void Resampler::set_rates(double in_rate, double out_rate) {
    if (!adjustable_) throw std::logic_error("this resampler's rates are fixed");
    const double wanted = in_rate / out_rate;
    if (!(wanted >= 1.0 / max_rate && wanted <= max_rate)) {
        throw std::invalid_argument("a resampler's rates are 1 Hz to 384 kHz");
    }
    out_ticks_ = std::llround(wanted * static_cast<double>(in_ticks_));

    FilterBank::Design design = bank_->design();
    const LowPass filter = adjustable_filter(ratio());
    if (filter == design.filter) return;

    // The centre stays where it is in the signal: the window's end moves by whole frames around it.
    const double growth = std::ceil(filter.half_width - design.lead);
    design.filter = filter;
    design.lead += growth;
    auto bank = FilterBank::shared(design);
    lag_ -= static_cast<std::int64_t>(growth);
    if (lag_ < min_lag()) {
        position_ += (min_lag() - lag_) * design.phases;
        lag_ = min_lag();
    }
    use_filter(std::move(bank));
}

/// Frames in planes_ for each output frame.
double Resampler::ratio() const noexcept {
    return static_cast<double>(out_ticks_) / static_cast<double>(in_ticks_ * decimation_);
}

double Resampler::front_delay() const noexcept {
    return front_ ? static_cast<double>(front_->delay().count()) : 0;
}

void Resampler::use_filter(std::shared_ptr<const FilterBank> bank) {
    const std::size_t history =
        bank->taps() + static_cast<std::size_t>(lag_) + (adjustable_ ? spare_history : 1);
    if (history > history_) {
        std::vector<float> planes(channels_ * (history + chunk));
        for (std::size_t channel = 0; history_ > 0 && channel < channels_; ++channel) {
            std::copy_n(&planes_[channel * (history_ + chunk)], history_,
                        &planes[channel * (history + chunk) + history - history_]);
        }
        planes_ = std::move(planes);
        history_ = history;
    }
    coefficients_.resize(bank->interpolated() ? interpolated_batch * bank->taps() : 0);
    bank_ = std::move(bank);
}

/// Puts at most a chunk of input behind the history, and returns how many frames that added.
std::size_t Resampler::append(std::span<const float> in) noexcept {
    if (front_) {
        const Frames frames{in.size() / channels_};
        const auto decimated =
            std::span(decimated_).first(front_->output_available(frames).size() * channels_);
        front_->process(in, decimated);
        undecimated_ = (undecimated_ + frames.count()) % decimation_;
        in = decimated;
    }
    kernels().deinterleave(in, {&planes_[history_], history_ + chunk, channels_});
    const std::size_t added = in.size() / channels_;
    position_ -= static_cast<std::int64_t>(added) * bank_->design().phases;
    return added;
}

/// Fills as much of `out` as the first `end` frames of planes_ allow, and returns how many samples that is.
std::size_t Resampler::emit(std::span<float> out, std::size_t end) noexcept {
    const FilterBank& bank = *bank_;
    const std::int64_t frame_ticks = bank.design().phases;
    const std::size_t taps = bank.taps();
    const std::int64_t origin = static_cast<std::int64_t>(end - taps) - lag_;
    // Only a caller that gives more input than its output needs can fall behind the history.
    position_ = std::max(position_, -origin * frame_ticks - out_ticks_);

    const std::int64_t possible = std::max<std::int64_t>((lag_ * frame_ticks - position_) / out_ticks_, 0);
    const std::size_t frames = std::min(out.size() / channels_, static_cast<std::size_t>(possible));
    const std::int64_t stride = divide_up(out_ticks_, frame_ticks);
    const std::int64_t overshoot = stride * frame_ticks - out_ticks_;
    std::int64_t start = origin + divide_up(position_, frame_ticks);
    std::int64_t phase = (start - origin) * frame_ticks - position_;

    const std::size_t batch = bank.interpolated() ? interpolated_batch : stored_batch;
    const std::size_t scratch_stride = bank.interpolated() ? taps : 0;
    std::array<Window, stored_batch> windows;
    for (std::size_t done = 0; done < frames; done += batch) {
        const std::size_t count = std::min(batch, frames - done);
        for (std::size_t i = 0; i < count; ++i) {
            start += stride;
            phase += overshoot;
            if (phase >= frame_ticks) {
                phase -= frame_ticks;
                --start;
            }
            windows[i] = {bank.coefficients(phase, coefficients_.data() + i * scratch_stride),
                          static_cast<std::size_t>(start)};
        }
        kernels().convolve({windows.data(), count}, taps, {planes_.data(), history_ + chunk, channels_},
                           &out[done * channels_]);
    }
    position_ += static_cast<std::int64_t>(frames) * out_ticks_;
    return frames * channels_;
}

}  // namespace wasemu::dsp
