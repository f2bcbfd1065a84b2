#pragma once

namespace wasemu::platform {

/// Marks code that must not allocate, block, log or touch a file, so that a test can hold it to that.
class PeriodPath {
public:
    PeriodPath() noexcept { ++depth_; }
    ~PeriodPath() { --depth_; }
    PeriodPath(const PeriodPath&) = delete;
    PeriodPath& operator=(const PeriodPath&) = delete;

    static bool active() noexcept { return depth_ > 0; }

private:
    [[gnu::tls_model("initial-exec")]] static inline thread_local int depth_ = 0;
};

}  // namespace wasemu::platform
