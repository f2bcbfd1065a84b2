// The clock interrupt that ends Windows' waits. Inside the machine only.
#pragma once

#include "platform/units.hpp"

namespace wasemu::platform {

/// Until the scheduler restarts, time-outs end on ticks: 64 a second, or as many as timeBeginPeriod asks.
void use_coarse_timer();

/// When a wait that may end at `deadline` does end.
Time next_tick(Time deadline);

}  // namespace wasemu::platform
