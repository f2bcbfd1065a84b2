#pragma once

/// Plays a fading tone of one second on the default speakers. False if that fails.
bool play_chime();
