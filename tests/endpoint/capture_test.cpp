#include <random>

#include "tests/endpoint/endpoint_fixture.hpp"

namespace wasemu::testing {
namespace {

TEST_CASE_METHOD(CaptureFixture,
                 "capture runs at once, and each wake has a period stamped with its first frame") {
    open(GENERATE(AUDCLNT_SHAREMODE_SHARED, AUDCLNT_SHAREMODE_EXCLUSIVE));
    set_up_event_driven();
    pass(3ms);
    start();
    for (UINT32 period = 0; period < 5; ++period) {
        pass(10ms);
        CHECK(alarm.times.size() == period + 1);
        CHECK(padding() == 480);
        CHECK(read(480) == numbered(period * 480 + 1, 480));
        CHECK(packet.u32BufferFlags == BUFFER_VALID);
        CHECK(stamp.u64StreamPosition == period * 480UL);
        CHECK(stamp.u64DevicePosition == (period + 1) * 480UL);
        CHECK(stamp.hnsQPCPosition == 30'000 + period * default_period);
        CHECK(stamp.Flag == POSITION_CONTINUOUS);
    }
}

TEST_CASE_METHOD(CaptureFixture, "frames that are not released come again") {
    set_up_polled();
    start();
    pass(20ms);
    hold(480);
    release(0);
    hold(480);
    release(100);
    release(100);
    CHECK(padding() == 860);
    CHECK(read(480) == numbered(101, 480));
}

TEST_CASE_METHOD(CaptureFixture, "a gap is filled with silence, which takes no recorded frame's place") {
    set_up_polled();
    start();
    CHECK(read(480) == silence(480));
    CHECK(packet.u32BufferFlags == BUFFER_SILENT);
    pass(1ms);
    CHECK(read(100) == joined({numbered(1, 48), silence(52)}));
    CHECK(packet.u32BufferFlags == BUFFER_VALID);
    pass(1ms);
    CHECK(read(48) == numbered(49, 48));
}

TEST_CASE_METHOD(CaptureFixture, "zero frames get a pointer, and more than a packet gets none") {
    set_up_polled();
    endpoint.as<IAudioInputEndpointRT>()->GetInputDataPointer(nullptr, nullptr);
    hold(0);
    CHECK(packet.pBuffer != 0);
    hold(481);
    CHECK(packet.pBuffer == 0);
    CHECK(packet.u32BufferFlags == BUFFER_INVALID);
}

TEST_CASE_METHOD(CaptureFixture, "packets of uneven sizes come in whole, also across the buffer's end") {
    set_up_polled(3);
    std::minstd_rand random{GENERATE(1U, 2U)};
    start();
    Words recorded;
    for (int step = 0; step < 200; ++step) {
        pass(std::chrono::microseconds{random() % 10'000});
        while (padding() >= 480) std::ranges::copy(read(random() % 481), std::back_inserter(recorded));
    }
    CHECK(recorded == numbered(1, position().u64DevicePosition - padding()));
}

TEST_CASE_METHOD(CaptureFixture, "a held packet stays as it is while the DMA laps it") {
    set_up_event_driven();
    start();
    pass(10ms);
    hold(480);
    pass(100ms);
    CHECK(held() == numbered(1, 480));
}

TEST_CASE_METHOD(CaptureFixture,
                 "a lapped event-driven reader skips to the oldest whole period, flagged until read") {
    set_up_event_driven();
    start();
    pass(20ms);
    CHECK(position().Flag == POSITION_CONTINUOUS);
    pass(35ms);
    hold(480);
    release(0);
    CHECK(read(480) == numbered(1921, 480));
    CHECK(stamp.u64StreamPosition == 1920);
    CHECK(stamp.hnsQPCPosition == 400'000);
    CHECK(stamp.Flag == POSITION_DISCONTINUOUS);
    CHECK(position().Flag == POSITION_CONTINUOUS);
}

TEST_CASE_METHOD(CaptureFixture, "a lapped polled reader skips to the oldest frame") {
    set_up_polled(2);
    start();
    pass(55ms);
    CHECK(padding() == 960);
    CHECK(read(480) == numbered(1681, 480));
    CHECK(stamp.Flag == POSITION_DISCONTINUOUS);
}

TEST_CASE_METHOD(CaptureFixture, "frames keep their time across a Stop, and Reset drops them") {
    set_up_polled();
    start();
    pass(15ms);
    stop();
    pass(1s);
    start();
    pass(5ms);
    CHECK(read(480) == numbered(1, 480));
    CHECK(read(240) == numbered(481, 240));
    CHECK(stamp.hnsQPCPosition == 100'000);
    hold(240);
    CHECK(stamp.hnsQPCPosition == 10'150'000);
    stop();
    REQUIRE(control->Reset() == S_OK);
    release(240);
    CHECK(padding() == 0);
    CHECK(position().u64StreamPosition == 0);
}

TEST_CASE_METHOD(CaptureFixture, "after an unplug nothing waits and reading gives silence") {
    set_up_event_driven();
    start();
    pass(15ms);
    hardware->set_presence(driver::Presence::unplugged);
    pass(100ms);
    CHECK(alarm.times == Times{10ms});
    CHECK(padding() == 0);
    CHECK(read(480) == silence(480));
    CHECK(stamp.Flag == POSITION_INVALID);
}

}  // namespace
}  // namespace wasemu::testing
