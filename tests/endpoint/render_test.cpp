#include <random>

#include "tests/endpoint/endpoint_fixture.hpp"

namespace wasemu::testing {
namespace {

TEST_CASE_METHOD(RenderFixture, "a shared stream pre-rolls, so its output has no leading silence") {
    open(AUDCLNT_SHAREMODE_SHARED);
    set_up_event_driven();
    alarm.action = [&] { write(480); };
    start();
    pass(41ms);
    CHECK(alarm.times == Times{1ms, 11ms, 21ms, 31ms, 41ms});
    CHECK(probe->words() == numbered(1, 1440));
    CHECK(stamp.u64DevicePosition == 1440);
    CHECK(stamp.u64StreamPosition == 1920);
    CHECK(stamp.u64PaddingFrames == 480);
    CHECK(stamp.hnsQPCPosition == 410'000);
    CHECK(stamp.f32FramesPerSecond == 48'000);
    CHECK(stamp.Flag == POSITION_CONTINUOUS);
}

TEST_CASE_METHOD(RenderFixture, "a shared stream loses no frame wherever it is stopped and started again") {
    open(AUDCLNT_SHAREMODE_SHARED);
    set_up_event_driven();
    alarm.action = [&] { write(480); };
    start();
    pass(GENERATE(0ms, 5ms, 11ms, 14ms, 21ms, 37ms));
    stop();
    const std::size_t wakes = alarm.times.size();
    pass(1s);
    CHECK(alarm.times.size() == wakes);
    start();
    pass(100ms);
    stop();
    CHECK(probe->words() == numbered(1, position().u64DevicePosition));
    CHECK(position().u64StreamPosition == written);
}

TEST_CASE_METHOD(RenderFixture, "any period of any frame size wakes the engine once a period") {
    const UINT32 frames = GENERATE(441, 133);
    open(AUDCLNT_SHAREMODE_SHARED, packed_format);
    set_up_event_driven(duration_of<Hns>(Frames{frames}, 44'100, Round::nearest).count());
    start();
    pass(1s);
    REQUIRE(alarm.times.size() > 90);
    CHECK(alarm.times[90] - alarm.times[1] == duration_of(Frames{89 * frames}, 44'100));
}

TEST_CASE_METHOD(RenderFixture, "an exclusive stream runs at once, and asks for data if a half is free") {
    set_up_event_driven();
    const int halves = GENERATE(1, 2);
    for (int half = 0; half < halves; ++half) write(480);
    alarm.action = [&] { write(480); };
    start();
    pass(20ms);
    CHECK(alarm.times == (halves == 1 ? Times{0ms, 10ms, 20ms} : Times{10ms, 20ms}));
    CHECK(probe->words() == numbered(1, 960));
}

TEST_CASE_METHOD(RenderFixture, "only the frames that are released count") {
    set_up_polled();
    release(hold(numbered(1, 480)), 100);
    release(hold(numbered(5001, 480)), 0);
    release(hold(numbered(5001, 480)), 480, BUFFER_INVALID);
    release(hold(numbered(101, 20)), 480);
    CHECK(padding() == 120);
    start();
    pass(20ms);
    stop();
    CHECK(probe->words() == joined({numbered(1, 120), silence(840)}));
}

TEST_CASE_METHOD(RenderFixture, "a release counts once, and only with the pointer that was given") {
    set_up_polled();
    endpoint.as<IAudioOutputEndpointRT>()->ReleaseOutputDataPointer(nullptr);
    release(hold(numbered(1, 10)) + 4, 10);
    CHECK(padding() == 0);
    const UINT_PTR data = hold(numbered(1, 10));
    release(data, 10);
    release(data, 10);
    CHECK(padding() == 10);
}

TEST_CASE_METHOD(RenderFixture, "a request for more than a packet gets no pointer") {
    set_up_polled();
    const auto output = endpoint.as<IAudioOutputEndpointRT>();
    CHECK(output->GetOutputDataPointer(481, nullptr) == 0);
    CHECK(output->GetOutputDataPointer(0, nullptr) != 0);
}

TEST_CASE_METHOD(RenderFixture, "BUFFER_SILENT plays silence whatever the packet and the buffer held") {
    set_up_event_driven();
    write(480);
    write(480);
    start();
    pass(10ms);
    release(hold(numbered(5001, 480)), 480, BUFFER_SILENT);
    pass(20ms);
    CHECK(probe->words() == joined({numbered(1, 960), silence(480)}));
}

TEST_CASE_METHOD(RenderFixture, "8-bit silence is 0x80") {
    open(AUDCLNT_SHAREMODE_EXCLUSIVE, byte_format);
    set_up_polled();
    release(hold(numbered(1, 20)), 20, BUFFER_SILENT);
    start();
    pass(10ms);
    stop();
    CHECK(probe->played == std::vector<std::byte>(80, std::byte{0x80}));
}

TEST_CASE_METHOD(RenderFixture, "packets of uneven sizes come out whole, also across the buffer's end") {
    set_up_polled(3);
    std::minstd_rand random{GENERATE(1U, 2U)};
    start();
    for (int step = 0; step < 200; ++step) {
        while (padding() < 960) write(random() % 481);
        pass(std::chrono::microseconds{random() % 10'000});
    }
    stop();
    CHECK(probe->words() == numbered(1, written - padding()));
}

TEST_CASE_METHOD(RenderFixture, "a late event-driven writer hears stale data and resumes on a period") {
    set_up_event_driven();
    write(480);
    write(480);
    start();
    pass(25ms);
    CHECK(padding() == 0);
    CHECK(position().u64StreamPosition == 1440);
    write(480);
    CHECK(stamp.u64StreamPosition == 1440);
    CHECK(stamp.Flag == POSITION_DISCONTINUOUS);
    pass(5ms);
    write(480);
    CHECK(stamp.Flag == POSITION_CONTINUOUS);
    pass(20ms);
    CHECK(probe->words() == joined({numbered(1, 960), numbered(1, 480), numbered(961, 960)}));
}

TEST_CASE_METHOD(RenderFixture, "a polled underrun is silence, and writing resumes at the DMA") {
    set_up_polled(2);
    write(480);
    write(300);
    start();
    for (int period = 0; period < 5; ++period) {
        pass(10ms);
        rt->ProcessingComplete();
    }
    pass(1ms);
    write(48);
    CHECK(stamp.u64StreamPosition == 2448);
    CHECK(stamp.Flag == POSITION_DISCONTINUOUS);
    pass(1ms);
    stop();
    CHECK(probe->words() == joined({numbered(1, 780), silence(2448 - 780), numbered(781, 48)}));
}

TEST_CASE_METHOD(RenderFixture, "a packet held past its time plays late, and the next one says so") {
    set_up_polled();
    start();
    const UINT_PTR data = hold(numbered(1, 48));
    pass(1ms);
    release(data, 48);
    hold({});
    CHECK(stamp.Flag == POSITION_DISCONTINUOUS);
    pass(1ms);
    stop();
    CHECK(probe->words() == joined({silence(48), numbered(1, 48)}));
}

TEST_CASE_METHOD(RenderFixture, "a writer cannot overwrite frames that have yet to play") {
    set_up_polled(2);
    for (const UINT32 frames : {480, 400, 480}) write(frames);
    CHECK(padding() == 960);
    CHECK(position().Flag == POSITION_DISCONTINUOUS);
    start();
    pass(20ms);
    stop();
    CHECK(probe->words() == numbered(1, 960));
}

TEST_CASE_METHOD(RenderFixture, "Stop keeps the data and the position, and Reset drops both") {
    set_up_polled();
    write(480);
    start();
    pass(4ms);
    stop();
    pass(1s);
    CHECK(position().u64DevicePosition == 192);
    CHECK(padding() == 288);
    REQUIRE(control->Reset() == S_OK);
    CHECK(position().u64DevicePosition == 0);
    CHECK(position().u64StreamPosition == 0);
    start();
    pass(10ms);
    stop();
    CHECK(probe->words() == joined({numbered(1, 192), silence(480)}));
}

TEST_CASE_METHOD(RenderFixture, "after an unplug the event falls silent and writing is harmless") {
    open(AUDCLNT_SHAREMODE_SHARED);
    set_up_event_driven();
    start();
    pass(GENERATE(0ms, 5ms, 25ms));
    hardware->set_presence(driver::Presence::unplugged);
    const std::size_t wakes = alarm.times.size();
    const Words played = probe->words();
    for (int period = 0; period < 5; ++period) {
        write(480);
        pass(10ms);
    }
    CHECK(stamp.Flag == POSITION_INVALID);
    CHECK(alarm.times.size() == wakes);
    CHECK(probe->words() == played);
}

}  // namespace
}  // namespace wasemu::testing
