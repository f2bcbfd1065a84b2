#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace wasemu::dsp {

/// A Kaiser-windowed sinc. Times are in input frames.
struct LowPass {
    double half_width;
    /// In cycles per input frame.
    double cutoff;
    double beta;

    /// The filter for a conversion that takes `ratio` input frames for each output frame.
    static LowPass for_ratio(double ratio);

    double at(double time) const;

    friend bool operator==(const LowPass&, const LowPass&) = default;
};

/// A low-pass filter sampled at the phases between two input frames. Immutable, so threads may share it.
class FilterBank {
public:
    struct Design {
        LowPass filter;
        /// From the filter's centre to the end of the window at phase 0; at least filter.half_width.
        double lead;
        /// Phases in one input frame.
        std::int64_t phases;

        friend bool operator==(const Design&, const Design&) = default;
    };

    /// The bank that is already in use for this design, or a new one. Takes a lock.
    static std::shared_ptr<const FilterBank> shared(const Design& design);

    explicit FilterBank(const Design& design);

    const Design& design() const { return design_; }
    std::size_t taps() const { return taps_; }
    /// Whether coefficients() computes its result, there being too many phases to store.
    bool interpolated() const { return rows_per_frame_ != design_.phases; }

    /// taps() coefficients, oldest frame first, for an output that lies `phase` before an input frame.
    /// An interpolated bank writes them to `scratch`.
    const float* coefficients(std::int64_t phase, float* scratch) const noexcept {
        if (!interpolated()) return row(phase);
        interpolate(phase, scratch);
        return scratch;
    }

private:
    const float* row(std::int64_t index) const { return &rows_[static_cast<std::size_t>(index + 1) * taps_]; }
    void interpolate(std::int64_t phase, float* out) const noexcept;

    Design design_;
    std::size_t taps_;
    std::int64_t rows_per_frame_;
    std::vector<float> storage_;
    /// Aligned to a cache line. One row before phase 0 and two after the last serve the interpolation.
    std::span<float> rows_;
};

}  // namespace wasemu::dsp
