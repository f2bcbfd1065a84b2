#include "tests/driver_model/ks_fixture.hpp"

namespace wasemu::testing {
namespace {

using driver::BufferFault;

NTSTATUS write_packet(PinFixture& fixture, ULONG number, ULONG flags = 0, ULONG length = 0) {
    return status_of(*fixture.pin, rt_audio(KSPROPERTY_RTAUDIO_SETWRITEPACKET, KSPROPERTY_TYPE_SET),
                     KSRTAUDIO_SETWRITEPACKET_INFO{number, flags, length});
}

using ReadPacket = KSRTAUDIO_GETREADPACKET_INFO;
const KSPROPERTY read_packet = rt_audio(KSPROPERTY_RTAUDIO_GETREADPACKET);
const KSPROPERTY packet_count = rt_audio(KSPROPERTY_RTAUDIO_PACKETCOUNT);

TEST_CASE_METHOD(PinFixture, "a buffer is contiguous, silent and the client's to touch") {
    REQUIRE(allocate(4000) == STATUS_SUCCESS);
    CHECK(buffer.ActualBufferSize == 4000);
    CHECK_FALSE(buffer.CallMemoryBarrier);
    CHECK(words_at(buffer.BufferAddress, 1000) == silence(1000));
}

TEST_CASE("a buffer is rounded up to whole frames, also when a frame is 6 bytes") {
    PinFixture fixture{spec_for(Flow::render), packed_format};
    REQUIRE(fixture.allocate(1000) == STATUS_SUCCESS);
    CHECK(fixture.buffer.ActualBufferSize == 1002);
}

TEST_CASE("each part of a buffer is rounded up to both the frame and the DMA's unit") {
    auto spec = spec_for(Flow::render);
    spec.dma_granularity = Bytes{128};
    PinFixture fixture{spec, packed_format};
    REQUIRE(fixture.allocate_notified(1000) == STATUS_SUCCESS);
    CHECK(fixture.buffer.ActualBufferSize == 2 * 2 * 384);
}

TEST_CASE_METHOD(PinFixture, "attributes that cannot be met are STATUS_UNSUCCESSFUL") {
    CHECK(allocate(0) == STATUS_UNSUCCESSFUL);
    CHECK(allocate(400, &buffer) == STATUS_UNSUCCESSFUL);
    CHECK(allocate_notified(400, 0) == STATUS_UNSUCCESSFUL);
    CHECK(allocate_notified(400, 3) == STATUS_UNSUCCESSFUL);
    CHECK(allocate(400) == STATUS_SUCCESS);
    CHECK(allocate(400) == STATUS_UNSUCCESSFUL);
}

TEST_CASE_METHOD(PinFixture, "a buffer without memory is STATUS_INSUFFICIENT_RESOURCES") {
    CHECK(allocate(0xffffffff) == STATUS_INSUFFICIENT_RESOURCES);
    platform::fail_allocations(1);
    CHECK(allocate(400) == STATUS_INSUFFICIENT_RESOURCES);
    CHECK(allocate(400) == STATUS_SUCCESS);
}

TEST_CASE_METHOD(PinFixture, "a buffer on an unplugged device is STATUS_DEVICE_NOT_READY") {
    hardware->set_presence(driver::Presence::unplugged);
    CHECK(allocate(400) == STATUS_DEVICE_NOT_READY);
    CHECK(allocate_notified(400) == STATUS_DEVICE_NOT_READY);
}

TEST_CASE_METHOD(PinFixture, "a buffer fault refuses or shortens the buffer") {
    for (const auto& [fault, status] : {std::pair{BufferFault::refuse, STATUS_UNSUCCESSFUL},
                                        std::pair{BufferFault::no_memory, STATUS_INSUFFICIENT_RESOURCES},
                                        std::pair{BufferFault::not_ready, STATUS_DEVICE_NOT_READY}}) {
        hardware->set_buffer_fault(fault);
        CHECK(allocate(4000) == status);
        CHECK(allocate_notified(4000) == status);
    }
    hardware->set_buffer_fault(BufferFault::shorten);
    REQUIRE(allocate(4000) == STATUS_SUCCESS);
    CHECK(buffer.ActualBufferSize < 4000);
    CHECK(buffer.ActualBufferSize % 4 == 0);
}

TEST_CASE_METHOD(PinFixture, "events need a buffer with notification") {
    CHECK(value_of<BOOL>(*pin, rt_audio(KSPROPERTY_RTAUDIO_QUERY_NOTIFICATION_SUPPORT)));
    CHECK(register_event(alarm.handle()) == STATUS_DEVICE_NOT_READY);
    CHECK(unregister_event(alarm.handle()) == STATUS_DEVICE_NOT_READY);
    REQUIRE(allocate(400) == STATUS_SUCCESS);
    CHECK(register_event(alarm.handle()) == STATUS_NOT_SUPPORTED);
    CHECK(unregister_event(alarm.handle()) == STATUS_NOT_SUPPORTED);
    CHECK(status_of<ULONG>(*pin, packet_count) == STATUS_NOT_SUPPORTED);
}

TEST_CASE_METHOD(PinFixture, "events are set once or twice in a cycle") {
    const ULONG count = GENERATE(1, 2);
    REQUIRE(allocate_notified(3840, count) == STATUS_SUCCESS);
    REQUIRE(register_event(alarm.handle()) == STATUS_SUCCESS);
    enter(KSSTATE_RUN);
    pass(45ms);
    CHECK(alarm.times == (count == 1 ? Times{20ms, 40ms} : Times{10ms, 20ms, 30ms, 40ms}));
}

TEST_CASE_METHOD(PinFixture, "each registered event is set until it is unregistered") {
    prepare();
    Alarm second;
    CHECK(register_event(alarm.handle()) == STATUS_UNSUCCESSFUL);
    CHECK(register_event(nullptr) == STATUS_INVALID_HANDLE);
    CHECK(unregister_event(second.handle()) == STATUS_NOT_FOUND);
    platform::fail_allocations(1);
    CHECK(register_event(second.handle()) == STATUS_INSUFFICIENT_RESOURCES);
    REQUIRE(register_event(second.handle()) == STATUS_SUCCESS);
    enter(KSSTATE_RUN);
    pass(15ms);
    REQUIRE(unregister_event(alarm.handle()) == STATUS_SUCCESS);
    pass(10ms);
    CHECK(alarm.times == Times{10ms});
    CHECK(second.times == Times{10ms, 20ms});
}

TEST_CASE_METHOD(PinFixture, "the position register maps once and follows the DMA round the buffer") {
    prepare();
    KSRTAUDIO_HWREGISTER mapping{};
    REQUIRE(map_register(KSPROPERTY_RTAUDIO_POSITIONREGISTER, mapping) == STATUS_SUCCESS);
    CHECK(map_register(KSPROPERTY_RTAUDIO_POSITIONREGISTER, mapping) == STATUS_UNSUCCESSFUL);
    CHECK(mapping.Width == 32);
    CHECK(mapping.Accuracy == 48 * 4);
    const auto offset = [&] { return *static_cast<const ULONG*>(mapping.Register); };
    enter(KSSTATE_RUN);
    pass(3ms);
    CHECK(offset() == 3 * 48 * 4);
    pass(19ms);
    CHECK(offset() == 2 * 48 * 4);
    enter(KSSTATE_STOP);
    CHECK(offset() == 0);
}

TEST_CASE("the clock register maps once, counts from power-on in any state, and drifts") {
    auto spec = spec_for(Flow::render);
    spec.drift_ppm = 100;
    PinFixture fixture{spec};
    PinFixture::pass(990ms);
    KSRTAUDIO_HWREGISTER mapping{};
    REQUIRE(fixture.map_register(KSPROPERTY_RTAUDIO_CLOCKREGISTER, mapping) == STATUS_SUCCESS);
    CHECK(fixture.map_register(KSPROPERTY_RTAUDIO_CLOCKREGISTER, mapping) == STATUS_UNSUCCESSFUL);
    REQUIRE(mapping.Width == 64);
    CHECK(mapping.Numerator / mapping.Denominator == 24'000'000);
    PinFixture::pass(10ms);
    CHECK(*static_cast<const std::int64_t*>(mapping.Register) == 24'002'400);
}

TEST_CASE_METHOD(PinFixture, "the hardware latency is known once there is a buffer") {
    const KSPROPERTY request = rt_audio(KSPROPERTY_RTAUDIO_HWLATENCY);
    CHECK(status_of<KSRTAUDIO_HWLATENCY>(*pin, request) == STATUS_DEVICE_NOT_READY);
    prepare();
    CHECK(value_of<KSRTAUDIO_HWLATENCY>(*pin, request).FifoSize == 0);
}

TEST_CASE_METHOD(PinFixture, "the packet count and the positions agree, and STOP zeroes them") {
    prepare();
    enter(KSSTATE_RUN);
    pass(55ms);
    CHECK(value_of<ULONG>(*pin, packet_count) == 5);
    const auto presented =
        value_of<KSAUDIO_PRESENTATION_POSITION>(*pin, rt_audio(KSPROPERTY_RTAUDIO_PRESENTATION_POSITION));
    CHECK(presented.u64PositionInBlocks == 2640);
    CHECK(presented.u64QPCPosition == 550'000);
    const KSPROPERTY offsets = identifier(KSPROPSETID_Audio, KSPROPERTY_AUDIO_POSITION, KSPROPERTY_TYPE_GET);
    CHECK(value_of<KSAUDIO_POSITION>(*pin, offsets).PlayOffset == 720 * 4);
    enter(KSSTATE_STOP);
    CHECK(value_of<ULONG>(*pin, packet_count) == 0);
    CHECK(value_of<KSAUDIO_POSITION>(*pin, offsets).PlayOffset == 0);
}

TEST_CASE_METHOD(PinFixture, "a write packet must be ahead of the DMA and within the buffer") {
    prepare();
    CHECK(write_packet(*this, 0) == STATUS_SUCCESS);
    CHECK(write_packet(*this, 1) == STATUS_SUCCESS);
    CHECK(write_packet(*this, 2) == STATUS_DATA_OVERRUN);
    enter(KSSTATE_RUN);
    pass(55ms);
    CHECK(write_packet(*this, 4) == STATUS_DATA_LATE_ERROR);
    CHECK(write_packet(*this, 5) == STATUS_DATA_LATE_ERROR);
    CHECK(write_packet(*this, 6) == STATUS_SUCCESS);
    CHECK(write_packet(*this, 7) == STATUS_DATA_OVERRUN);
    CHECK(write_packet(*this, 6, 1) == STATUS_INVALID_PARAMETER);
    CHECK(status_of<ReadPacket>(*pin, read_packet) == STATUS_NOT_SUPPORTED);
}

TEST_CASE_METHOD(PinFixture, "after the end of the stream the DMA plays silence and still notifies") {
    prepare();
    constexpr ULONG last = KSSTREAM_HEADER_OPTIONSF_ENDOFSTREAM;
    CHECK(write_packet(*this, 1, last, 1924) == STATUS_INVALID_PARAMETER);
    REQUIRE(write_packet(*this, 1, last, 400) == STATUS_SUCCESS);
    CHECK(write_packet(*this, 1) == STATUS_INVALID_DEVICE_STATE);
    enter(KSSTATE_RUN);
    pass(30ms);
    CHECK(probe->words() == joined({numbered(1, 580), silence(860)}));
    CHECK(alarm.times.size() == 3);
    enter(KSSTATE_STOP);
    CHECK(write_packet(*this, 0) == STATUS_SUCCESS);
}

TEST_CASE_METHOD(CapturePinFixture, "each read packet comes once, with the time of its first frame") {
    prepare();
    pass(1ms);
    enter(KSSTATE_RUN);
    CHECK(status_of<ReadPacket>(*pin, read_packet) == STATUS_DEVICE_NOT_READY);
    pass(20ms);
    for (const ULONG number : {0, 1}) {
        const auto packet = value_of<ReadPacket>(*pin, read_packet);
        CHECK(packet.PacketNumber == number);
        CHECK(packet.PerformanceCounterValue == 10'000 + number * 100'000);
        CHECK(packet.MoreData == (number == 0 ? TRUE : FALSE));
    }
    CHECK(status_of<ReadPacket>(*pin, read_packet) == STATUS_DEVICE_NOT_READY);
    CHECK(write_packet(*this, 3) == STATUS_NOT_SUPPORTED);
}

TEST_CASE_METHOD(CapturePinFixture, "an overflow drops the oldest read packets, and STOP numbers them anew") {
    prepare();
    enter(KSSTATE_RUN);
    pass(55ms);
    CHECK(value_of<ReadPacket>(*pin, read_packet).PacketNumber == 4);
    CHECK(words_at(buffer.BufferAddress, 480) == numbered(4 * 480 + 1, 480));
    enter(KSSTATE_STOP);
    enter(KSSTATE_RUN);
    pass(10ms);
    CHECK(value_of<ReadPacket>(*pin, read_packet).PacketNumber == 0);
}

}  // namespace
}  // namespace wasemu::testing
