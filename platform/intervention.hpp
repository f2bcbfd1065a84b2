// How the scheduler allows for a person who acts on the machine from outside. Inside the machine only.
#pragma once

#include <string>

namespace wasemu::platform {

/// For the rest of this run, something outside the program may end a wait. So there is no verdict of
/// deadlock, and the virtual clock keeps to the wall clock's pace while every thread waits without a
/// time-out.
void expect_intervention();

/// Gives the reason why this run is not reproducible, unless there is one already.
void mark_irreproducible(std::string why);

}  // namespace wasemu::platform
