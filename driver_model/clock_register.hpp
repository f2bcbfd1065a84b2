#pragma once

#include <atomic>

#include "driver_model/device_clock.hpp"
#include "platform/scheduler.hpp"

namespace wasemu::driver {

/// A mapped wall clock: the ticks of the device's crystal since the machine started.
class ClockRegister final : public platform::Follower {
public:
    static constexpr std::uint32_t hertz = 24'000'000;

    explicit ClockRegister(double drift_ppm) : clock_(hertz, drift_ppm) { tick(); }

    void* address() { return &value_; }
    /// It keeps its last value.
    void stop() {
        stopped_ = true;
        timer_.cancel();
    }

    Time catch_up() noexcept override {
        if (stopped_) return Time::max();
        const std::int64_t ticks = clock_.ticks_in(platform::now());
        value_.store(ticks, std::memory_order_release);
        return clock_.time_of(ticks + 1);
    }

private:
    void tick() {
        catch_up();
        timer_.arm(platform::now() + register_tick);
    }

    DeviceClock clock_;
    bool stopped_ = false;
    /// Atomic because programs read it from outside the machine.
    std::atomic<std::int64_t> value_{0};
    platform::Timer timer_{[this] { tick(); }};
};

}  // namespace wasemu::driver
