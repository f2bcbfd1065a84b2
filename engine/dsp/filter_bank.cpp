#include "engine/dsp/filter_bank.hpp"

#include <cmath>
#include <mutex>
#include <numbers>

#include "engine/dsp/kernels.hpp"

namespace wasemu::dsp {
namespace {

constexpr std::int64_t max_stored_coefficients = std::int64_t{128} * 1024;
/// Cubic interpolation between this many rows for each cycle of the cutoff errs by less than -135 dB.
constexpr double rows_per_cycle = 128;
constexpr std::size_t cache_line = 64;

double bessel_i0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > sum * 1e-12; ++k) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

/// sin(pi x) / (pi x) by its series, because the last bit of std::sin differs between C libraries.
double sinc(double x) {
    if (x == 0) return 1;
    const double whole = std::round(x);
    const double angle = (x - whole) * std::numbers::pi;
    double sine = 1;
    for (int k = 18; k > 0; k -= 2) sine = 1 - sine * (angle * angle / (k * (k + 1)));
    return (std::fmod(whole, 2) == 0 ? sine : -sine) * angle / (x * std::numbers::pi);
}

std::size_t taps_for(const FilterBank::Design& design) {
    return static_cast<std::size_t>(std::ceil((design.lead + design.filter.half_width) / sum_lanes)) *
           sum_lanes;
}

}  // namespace

LowPass LowPass::for_ratio(double ratio) {
    // Going up, only images of the audible band must vanish, which 96 taps achieve.
    if (ratio <= 1) return {47.5, 0.485, 13.4};
    // Going down, everything above the new Nyquist frequency must, so the slope is steeper.
    return {79 * ratio, 0.4728 / ratio, 13.0};
}

double LowPass::at(double time) const {
    const double x = time / half_width;
    if (std::abs(x) >= 1) return 0;
    // The window comes down to 0 at its ends, since a step there would spoil the interpolation.
    const double window = (bessel_i0(beta * std::sqrt(1 - x * x)) - 1) / (bessel_i0(beta) - 1);
    return 2 * cutoff * sinc(2 * cutoff * time) * window;
}

std::shared_ptr<const FilterBank> FilterBank::shared(const Design& design) {
    struct Cache {
        std::mutex mutex;
        std::vector<std::weak_ptr<const FilterBank>> banks;
    };
    // Never destroyed: a program may open a stream while it exits.
    static auto* const cache = new Cache;

    const std::scoped_lock lock(cache->mutex);
    std::erase_if(cache->banks, [](const auto& bank) { return bank.expired(); });
    for (const auto& entry : cache->banks) {
        if (auto bank = entry.lock(); bank && bank->design() == design) return bank;
    }
    auto bank = std::make_shared<const FilterBank>(design);
    cache->banks.push_back(bank);
    return bank;
}

FilterBank::FilterBank(const Design& design)
    : design_(design), taps_(taps_for(design)), rows_per_frame_(design.phases) {
    const auto taps = static_cast<std::int64_t>(taps_);
    if (design.phases * taps > max_stored_coefficients) {
        rows_per_frame_ = static_cast<std::int64_t>(std::ceil(rows_per_cycle * design.filter.cutoff));
    }

    const std::size_t size = static_cast<std::size_t>(rows_per_frame_ + 3) * taps_;
    storage_.resize(size + cache_line / sizeof(float));
    void* start = storage_.data();
    std::size_t room = storage_.size() * sizeof(float);
    rows_ = {static_cast<float*>(std::align(cache_line, size * sizeof(float), start, room)), size};

    auto next = rows_.begin();
    for (std::int64_t index = -1; index < rows_per_frame_ + 2; ++index) {
        const double end = design.lead + static_cast<double>(index) / static_cast<double>(rows_per_frame_);
        for (std::int64_t age = taps; age > 0; --age) {
            const double value = design.filter.at(end - static_cast<double>(age));
            *next++ = std::abs(value) < 1e-12 ? 0.0F : static_cast<float>(value);
        }
    }
}

void FilterBank::interpolate(std::int64_t phase, float* out) const noexcept {
    const double place = static_cast<double>(phase * rows_per_frame_) / static_cast<double>(design_.phases);
    const auto index = static_cast<std::int64_t>(place);
    const double x = place - static_cast<double>(index);
    // Lagrange's weights for the rows at -1, 0, 1 and 2.
    const double outer = x * (x - 1) * (1.0 / 6);
    const double inner = (x + 1) * (x - 2) * 0.5;
    const std::array weights{static_cast<float>(outer * (2 - x)), static_cast<float>(inner * (x - 1)),
                             static_cast<float>(inner * -x), static_cast<float>(outer * (x + 1))};
    kernels().blend(row(index - 1), weights, {out, taps_});
}

}  // namespace wasemu::dsp
