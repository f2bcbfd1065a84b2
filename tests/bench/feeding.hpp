#pragma once

#include <wasemu/machine.hpp>

#include "tests/bench/workload.hpp"
#include "tests/support/wasapi.hpp"

namespace wasemu::test {

/// The smallest shared buffer, as most event-driven programs ask for.
inline StreamSetup event_driven(const AudioFormat& format = {}) {
    return {format, AUDCLNT_STREAMFLAGS_EVENTCALLBACK | AUDCLNT_STREAMFLAGS_AUTOCONVERTPCM, Hns{0}};
}

/// GetCurrentPadding, GetBuffer, a copy and ReleaseBuffer.
inline void top_up(const Player& player, std::span<const float> samples) {
    player.write(
        std::as_bytes(samples).first(player.format.bytes(Frames{player.size - player.padding()}).size()));
}

/// A figure counts only if the audio went through, and the checker was content.
inline void require_clean(benchmark::State& state, const Machine& machine) {
    for (const StreamStats& stream : machine.streams()) {
        if (stream.glitches != 0 || stream.frames == 0) state.SkipWithError("a stream did not run cleanly");
    }
    if (!machine.findings().empty()) state.SkipWithError("the checker found something");
}

}  // namespace wasemu::test
