#pragma once

#include <chrono>

/// Plays a sine at half of full scale on the default speakers, and returns when it has ended.
/// If the device fails, it goes on with whichever is then the default. False after 50 tries in all.
bool play_tone(double hertz, std::chrono::milliseconds length);
