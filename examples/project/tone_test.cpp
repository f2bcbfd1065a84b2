// wasemu::Machine works in any test framework. This file uses none, to need nothing else installed.
#include <algorithm>
#include <cstdio>

#include <wasemu/machine.hpp>

#include "tone.hpp"

#define CHECK(condition) check((condition), #condition, __LINE__)

namespace {

using namespace std::chrono_literals;

int failures = 0;

void check(bool passed, const char* condition, int line) {
    if (passed) return;
    std::printf("%s:%d: failed: %s\n", __FILE__, line, condition);
    ++failures;
}

void the_speakers_play_the_whole_tone() {
    wasemu::Machine machine;
    machine.device("speakers").keep_played();
    CHECK(play_tone(1000, 2s));
    machine.finish();

    const std::vector<float> samples = machine.device("speakers").played();
    CHECK(samples.size() == 2 * 96'000);
    CHECK(std::count(samples.begin(), samples.end(), 0.5F) == 2 * 2000);  // One crest a cycle, in stereo.
    CHECK(machine.findings().empty());
}

void the_tone_moves_to_the_speakers_when_the_headset_is_unplugged() {
    auto machine = wasemu::Machine::from_text(R"(device = [{id = "headset", flow = "render"},
                                                           {id = "speakers", flow = "render"}])");
    machine.apply_at(500ms, "unplug headset");
    CHECK(play_tone(440, 2s));
    machine.finish();

    const std::vector<wasemu::StreamStats> streams = machine.streams();
    CHECK(streams.size() == 2);
    CHECK(streams.at(0).device == "headset");
    CHECK(streams.at(1).device == "speakers");
    CHECK(streams.at(1).frames > 48'000);
}

void it_gives_up_after_five_seconds_without_speakers() {
    wasemu::Machine machine;
    machine.device("speakers").unplug();
    CHECK(!play_tone(440, 2s));
    CHECK(machine.now() >= 5s && machine.now() < 6s);  // Machine time: the test does not wait for it.
}

}  // namespace

int main() {
    the_speakers_play_the_whole_tone();
    the_tone_moves_to_the_speakers_when_the_headset_is_unplugged();
    it_gives_up_after_five_seconds_without_speakers();
    return failures == 0 ? 0 : 1;
}
