#include "tests/endpoint/endpoint_fixture.hpp"

namespace wasemu::testing {
namespace {

using driver::BufferFault;
using driver::Presence;

TEST_CASE_METHOD(EndpointFixture, "a provider offers the hardware's formats and alignment") {
    CHECK(provider->supports(packed_format));
    CHECK_FALSE(provider->supports(unsupported_format));
    CHECK(provider->alignment() == Bytes{128});
    CHECK(provider->open(unsupported_format, AUDCLNT_SHAREMODE_SHARED, endpoint) ==
          AUDCLNT_E_UNSUPPORTED_FORMAT);
    hardware->set_formats({unsupported_format});
    CHECK(provider->supports(unsupported_format));
}

TEST_CASE_METHOD(EndpointFixture, "a provider reports every change of presence at once") {
    std::vector<Presence> seen;
    provider->on_change([&] { seen.push_back(provider->presence()); });
    const std::vector changes{Presence::unplugged, Presence::connected, Presence::removed};
    CHECK(provider->jack().has_value());
    for (const Presence presence : changes) hardware->set_presence(presence);
    CHECK(seen == changes);
    CHECK_FALSE(provider->jack().has_value());
    CHECK(provider->open(word_format, AUDCLNT_SHAREMODE_SHARED, endpoint) == AUDCLNT_E_DEVICE_INVALIDATED);
}

TEST_CASE_METHOD(EndpointFixture, "the device is in use until its endpoint is released") {
    ComPtr<IAudioEndpoint> first;
    REQUIRE(provider->open(word_format, AUDCLNT_SHAREMODE_SHARED, first) == S_OK);
    CHECK(provider->open(word_format, AUDCLNT_SHAREMODE_EXCLUSIVE, endpoint) == AUDCLNT_E_DEVICE_IN_USE);
    first.reset();
    CHECK(provider->open(word_format, AUDCLNT_SHAREMODE_EXCLUSIVE, endpoint) == S_OK);
}

TEST_CASE("an endpoint has one identity and the data interface of its direction only") {
    const Flow flow = GENERATE(Flow::render, Flow::capture);
    EndpointFixture fixture{spec_for(flow)};
    fixture.open();
    const auto output = fixture.endpoint.as<IAudioOutputEndpointRT>();
    const auto input = fixture.endpoint.as<IAudioInputEndpointRT>();
    CHECK(static_cast<bool>(output) == (flow == Flow::render));
    CHECK(static_cast<bool>(input) == (flow == Flow::capture));
    CHECK((output ? output.as<IUnknown>() : input.as<IUnknown>()).get() ==
          fixture.device.as<IUnknown>().get());
}

TEST_CASE_METHOD(EndpointFixture, "the frame format is the caller's to free") {
    open(AUDCLNT_SHAREMODE_SHARED, packed_format);
    WAVEFORMATEX* format = nullptr;
    REQUIRE(endpoint->GetFrameFormat(&format) == S_OK);
    CHECK(format->nBlockAlign == 6U);
    CoTaskMemFree(format);
    platform::fail_allocations(1);
    CHECK(endpoint->GetFrameFormat(&format) == E_OUTOFMEMORY);
    CHECK(format == nullptr);
}

TEST_CASE_METHOD(EndpointFixture, "an endpoint can run in real time and on events") {
    open();
    BOOL real_time = FALSE;
    BOOL events = FALSE;
    CHECK(device->GetRTCaps(&real_time) == S_OK);
    CHECK(device->GetEventDrivenCapable(&events) == S_OK);
    CHECK((real_time && events));
}

TEST_CASE_METHOD(EndpointFixture, "a null out-parameter is E_POINTER") {
    set_up_polled();
    CHECK(endpoint->GetFrameFormat(nullptr) == E_POINTER);
    CHECK(endpoint->GetFramesPerPacket(nullptr) == E_POINTER);
    CHECK(endpoint->GetLatency(nullptr) == E_POINTER);
    CHECK(device->GetRTCaps(nullptr) == E_POINTER);
    CHECK(device->GetEventDrivenCapable(nullptr) == E_POINTER);
}

TEST_CASE_METHOD(EndpointFixture, "before SetBuffer the endpoint is not initialized") {
    open();
    UINT32 frames = 0;
    CHECK(endpoint->SetEventHandle(alarm.handle()) == AEERR_NOT_INITIALIZED);
    CHECK(endpoint->GetFramesPerPacket(&frames) == AEERR_NOT_INITIALIZED);
    CHECK(control->Start() == AEERR_NOT_INITIALIZED);
    CHECK(position().Flag == POSITION_INVALID);
    CHECK(endpoint.as<IAudioOutputEndpointRT>()->GetOutputDataPointer(0, nullptr) == 0);
}

TEST_CASE_METHOD(EndpointFixture,
                 "the latency is the coefficient times the period, and at least two periods") {
    const UINT32 coefficient = GENERATE(0, 1, 2, 7);
    set_up_polled(coefficient);
    HNSTIME latency = 0;
    UINT32 frames = 0;
    CHECK(endpoint->GetLatency(&latency) == S_OK);
    CHECK(latency == std::max(coefficient, 2U) * default_period);
    CHECK(endpoint->GetFramesPerPacket(&frames) == S_OK);
    CHECK(frames == 480);
    CHECK(device->SetBuffer(default_period, 2) == AUDCLNT_E_ALREADY_INITIALIZED);
}

TEST_CASE_METHOD(EndpointFixture, "an absurd buffer is refused") {
    open();
    for (const HNSTIME period : std::initializer_list<HNSTIME>{-1, 0, 1, INT64_MAX}) {
        CHECK(device->SetBuffer(period, 2) == E_INVALIDARG);
    }
    CHECK(device->SetBuffer(default_period, 0xffffffff) == E_OUTOFMEMORY);
    CHECK(device->SetBuffer(default_period, 1'000'000) == E_OUTOFMEMORY);
    REQUIRE(endpoint->SetStreamFlags(AUDCLNT_STREAMFLAGS_EVENTCALLBACK) == S_OK);
    CHECK(device->SetBuffer(default_period, 3) == E_INVALIDARG);
}

TEST_CASE_METHOD(EndpointFixture, "SetBuffer fails when the driver refuses or shortens the buffer") {
    open();
    const auto fault =
        GENERATE(BufferFault::refuse, BufferFault::no_memory, BufferFault::not_ready, BufferFault::shorten);
    hardware->set_buffer_fault(fault);
    CHECK(device->SetBuffer(default_period, 2) ==
          (fault == BufferFault::no_memory ? E_OUTOFMEMORY : AUDCLNT_E_ENDPOINT_CREATE_FAILED));
    CHECK(control->Start() == AEERR_NOT_INITIALIZED);
}

TEST_CASE("a buffer that the driver has lengthened suits polling but not events") {
    auto spec = spec_for(Flow::render);
    spec.dma_granularity = Bytes{1024};
    EndpointFixture fixture{spec};
    fixture.open();
    const DWORD flags = GENERATE(0, AUDCLNT_STREAMFLAGS_EVENTCALLBACK);
    REQUIRE(fixture.endpoint->SetStreamFlags(flags) == S_OK);
    CHECK(fixture.device->SetBuffer(default_period, 2) ==
          (flags == 0 ? S_OK : AUDCLNT_E_BUFFER_SIZE_NOT_ALIGNED));
}

TEST_CASE_METHOD(EndpointFixture, "a polled endpoint takes no event") {
    set_up_polled();
    CHECK(endpoint->SetEventHandle(alarm.handle()) == AUDCLNT_E_EVENTHANDLE_NOT_EXPECTED);
    CHECK(endpoint->SetStreamFlags(AUDCLNT_STREAMFLAGS_EVENTCALLBACK) == AUDCLNT_E_ALREADY_INITIALIZED);
}

TEST_CASE_METHOD(CaptureFixture, "an event-driven endpoint needs an event, and signals the latest one") {
    open();
    REQUIRE(endpoint->SetStreamFlags(AUDCLNT_STREAMFLAGS_EVENTCALLBACK) == S_OK);
    REQUIRE(device->SetBuffer(default_period, 2) == S_OK);
    CHECK(control->Start() == AUDCLNT_E_EVENTHANDLE_NOT_SET);
    CHECK(endpoint->SetEventHandle(nullptr) == E_INVALIDARG);
    Alarm first;
    REQUIRE(endpoint->SetEventHandle(first.handle()) == S_OK);
    REQUIRE(endpoint->SetEventHandle(alarm.handle()) == S_OK);
    start();
    pass(10ms);
    CHECK(first.times.empty());
    CHECK(alarm.times == Times{10ms});
}

TEST_CASE_METHOD(EndpointFixture, "Start and Reset need a stopped endpoint, and SetPinInactive stops it") {
    set_up_polled();
    CHECK(control->Stop() == S_FALSE);
    start();
    CHECK(control->Start() == AUDCLNT_E_NOT_STOPPED);
    CHECK(control->Reset() == AUDCLNT_E_NOT_STOPPED);
    CHECK(rt->SetPinActive() == S_OK);
    pass(1ms);
    CHECK(rt->SetPinInactive() == S_OK);
    pass(1ms);
    CHECK(position().u64DevicePosition == 48);
    CHECK(control->Reset() == S_OK);
}

TEST_CASE_METHOD(EndpointFixture, "after an unplug the control methods give AUDCLNT_E_DEVICE_INVALIDATED") {
    set_up_event_driven();
    start();
    hardware->set_presence(Presence::unplugged);
    hardware->set_presence(Presence::connected);
    for (const HRESULT result : {control->Stop(), control->Reset(), control->Start(), rt->SetPinActive(),
                                 rt->SetPinInactive(), endpoint->SetEventHandle(alarm.handle()),
                                 endpoint->SetStreamFlags(0), device->SetBuffer(default_period, 2)}) {
        CHECK(result == AUDCLNT_E_DEVICE_INVALIDATED);
    }
}

}  // namespace
}  // namespace wasemu::testing
