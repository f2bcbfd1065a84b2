#include <array>

#include "tests/driver_model/ks_fixture.hpp"

namespace wasemu::testing {
namespace {

using driver::Presence;

const KSP_PIN jack_request{identifier(KSPROPSETID_Jack, KSPROPERTY_JACK_DESCRIPTION, KSPROPERTY_TYPE_GET), 1,
                           0};

KSDATARANGE_AUDIO range_of(const AudioFormat& format) {
    return driver::data_ranges({format}).front();
}

struct Intersection {
    KSP_PIN pin = pin_property(KSPROPERTY_PIN_DATAINTERSECTION, 0);
    ItemList<KSDATARANGE_AUDIO, 2> list{{sizeof(list), 2},
                                        {range_of(unsupported_format), range_of(float_format)}};
};

KSE_PIN event_request(ULONG id, ULONG pin_id, ULONG flags = KSEVENT_TYPE_ENABLE) {
    return {identifier(KSEVENTSETID_PinCapsChange, id, flags), pin_id, 0};
}

KSEVENTDATA event_data(HANDLE event) {
    KSEVENTDATA data{};
    data.NotificationType = KSEVENTF_EVENT_HANDLE;
    data.EventHandle.Event = event;
    return data;
}

TEST_CASE_METHOD(PinFixture, "an unknown set and an unknown id have different statuses") {
    CHECK(status_of<ULONG>(*pin, pin_property(KSPROPERTY_PIN_CTYPES, 0)) == STATUS_PROPSET_NOT_FOUND);
    CHECK(status_of<ULONG>(filter, rt_audio(KSPROPERTY_RTAUDIO_PACKETCOUNT)) == STATUS_PROPSET_NOT_FOUND);
    CHECK(status_of<ULONG>(*pin, rt_audio(999)) == STATUS_NOT_FOUND);
    CHECK(send(*pin, rt_audio(0, KSPROPERTY_TYPE_SETSUPPORT)) == STATUS_SUCCESS);
    CHECK(send(filter, rt_audio(0, KSPROPERTY_TYPE_SETSUPPORT)) == STATUS_PROPSET_NOT_FOUND);
}

TEST_CASE_METHOD(PinFixture, "a property answers only the verbs that it has") {
    CHECK(status_of<KSRTAUDIO_BUFFER>(*pin, rt_audio(KSPROPERTY_RTAUDIO_BUFFER, KSPROPERTY_TYPE_SET)) ==
          STATUS_NOT_FOUND);
    CHECK(status_of<KSRTAUDIO_SETWRITEPACKET_INFO>(*pin, rt_audio(KSPROPERTY_RTAUDIO_SETWRITEPACKET)) ==
          STATUS_NOT_FOUND);
    const ULONG flags = GENERATE(0, KSPROPERTY_TYPE_GET | KSPROPERTY_TYPE_SET);
    CHECK(status_of<ULONG>(*pin, connection(KSPROPERTY_CONNECTION_STATE, flags)) == STATUS_INVALID_PARAMETER);
}

TEST_CASE_METHOD(PinFixture, "basic support gives the verbs, alone or in a description") {
    constexpr ULONG basic = KSPROPERTY_TYPE_BASICSUPPORT;
    CHECK(value_of<ULONG>(*pin, rt_audio(KSPROPERTY_RTAUDIO_BUFFER, basic)) == (basic | KSPROPERTY_TYPE_GET));
    CHECK(value_of<ULONG>(*pin, rt_audio(KSPROPERTY_RTAUDIO_SETWRITEPACKET, basic)) ==
          (basic | KSPROPERTY_TYPE_SET));
    const auto description =
        value_of<KSPROPERTY_DESCRIPTION>(*pin, connection(KSPROPERTY_CONNECTION_STATE, basic));
    CHECK(description.AccessFlags == (basic | KSPROPERTY_TYPE_GET | KSPROPERTY_TYPE_SET));
    CHECK(description.DescriptionSize == sizeof(description));
    CHECK(status_of<WORD>(*pin, rt_audio(KSPROPERTY_RTAUDIO_BUFFER, basic)) == STATUS_BUFFER_TOO_SMALL);
}

TEST_CASE_METHOD(PinFixture, "no room asks for the size, too little room fails, and neither has any effect") {
    const KSRTAUDIO_BUFFER_PROPERTY request{rt_audio(KSPROPERTY_RTAUDIO_BUFFER), nullptr, 400};
    ULONG returned = 0;
    CHECK(pin->property(bytes_of(request), {}, returned) == STATUS_BUFFER_OVERFLOW);
    CHECK(returned == sizeof(KSRTAUDIO_BUFFER));
    CHECK(status_of<ULONG>(*pin, request) == STATUS_BUFFER_TOO_SMALL);
    CHECK(send(*pin, connection(KSPROPERTY_CONNECTION_STATE, KSPROPERTY_TYPE_SET)) ==
          STATUS_BUFFER_TOO_SMALL);
    CHECK(allocate(400) == STATUS_SUCCESS);
}

TEST_CASE_METHOD(FilterFixture, "a descriptor cut short anywhere is refused") {
    const Intersection request;
    driver::DataFormat format{};
    for (std::size_t size = 0; size < sizeof(request); ++size) {
        const auto start = bytes_of(request).first(size);
        const std::vector cut(start.begin(), start.end());
        ULONG returned = 1;
        CHECK(filter.property(cut, driver::writable_bytes_of(format), returned) ==
              STATUS_INVALID_BUFFER_SIZE);
        CHECK(returned == 0);
    }
}

TEST_CASE_METHOD(FilterFixture, "descriptors and values need no alignment") {
    alignas(8) std::array<std::byte, 64> memory{};
    const KSP_PIN request = pin_property(KSPROPERTY_PIN_CTYPES, 0);
    const auto in = std::span{memory}.subspan(1, sizeof(request));
    std::ranges::copy(bytes_of(request), in.begin());
    ULONG returned = 0;
    CHECK(filter.property(in, std::span{memory}.subspan(41), returned) == STATUS_SUCCESS);
    CHECK(driver::read_struct<ULONG>(memory, 41) == 2U);
}

TEST_CASE_METHOD(FilterFixture,
                 "each converter has a streaming factory and a bridge, which flow in opposite ways") {
    driver::Filter duplex{{hardware, std::make_shared<driver::Hardware>(spec_for(Flow::capture))}};
    REQUIRE(value_of<ULONG>(duplex, pin_property(KSPROPERTY_PIN_CTYPES, 0)) == 4);
    const std::array flows{KSPIN_DATAFLOW_IN, KSPIN_DATAFLOW_OUT, KSPIN_DATAFLOW_OUT, KSPIN_DATAFLOW_IN};
    const std::array<GUID, 4> categories{KSCATEGORY_AUDIO, KSNODETYPE_SPEAKER, KSCATEGORY_AUDIO,
                                         KSNODETYPE_MICROPHONE};
    for (ULONG id = 0; id < 4; ++id) {
        CHECK(value_of<KSPIN_DATAFLOW>(duplex, pin_property(KSPROPERTY_PIN_DATAFLOW, id)) == flows.at(id));
        CHECK((value_of<GUID>(duplex, pin_property(KSPROPERTY_PIN_CATEGORY, id)) == categories.at(id)));
        CHECK(value_of<KSPIN_COMMUNICATION>(duplex, pin_property(KSPROPERTY_PIN_COMMUNICATION, id)) ==
              (id % 2 == 0 ? KSPIN_COMMUNICATION_SINK : KSPIN_COMMUNICATION_NONE));
    }
    CHECK(status_of<ULONG>(duplex, pin_property(KSPROPERTY_PIN_DATAFLOW, 4)) == STATUS_INVALID_PARAMETER);

    std::unique_ptr<driver::KsObject> capture;
    CHECK(duplex.create_pin(bytes_of(driver::pin_connection(0, word_format)), pin) == STATUS_SUCCESS);
    CHECK(duplex.create_pin(bytes_of(driver::pin_connection(2, word_format)), capture) == STATUS_SUCCESS);
}

TEST_CASE_METHOD(FilterFixture, "a streaming factory offers looped streaming on the standard medium") {
    const auto interfaces =
        value_of<ItemList<KSIDENTIFIER>>(filter, pin_property(KSPROPERTY_PIN_INTERFACES, 0));
    CHECK((interfaces.items[0].Set == KSINTERFACESETID_Standard));
    CHECK(interfaces.items[0].Id == KSINTERFACE_STANDARD_LOOPED_STREAMING);
    const auto mediums = value_of<ItemList<KSIDENTIFIER>>(filter, pin_property(KSPROPERTY_PIN_MEDIUMS, 0));
    CHECK((mediums.items[0].Set == KSMEDIUMSETID_Standard));
}

TEST_CASE_METHOD(FilterFixture, "a list gives its size, its header or all of itself") {
    using Ranges = ItemList<KSDATARANGE_AUDIO, 4>;
    const KSP_PIN request = pin_property(KSPROPERTY_PIN_DATARANGES, 0);
    ULONG returned = 0;
    CHECK(filter.property(bytes_of(request), {}, returned) == STATUS_BUFFER_OVERFLOW);
    CHECK(returned == sizeof(Ranges));
    CHECK(value_of<ULONG>(filter, request) == sizeof(Ranges));
    CHECK(value_of<KSMULTIPLE_ITEM>(filter, request).Count == 4);
    CHECK(status_of<ItemList<KSDATARANGE_AUDIO>>(filter, request) == STATUS_BUFFER_TOO_SMALL);

    const KSDATARANGE_AUDIO packed = value_of<Ranges>(filter, request).items[1];
    CHECK((packed.DataRange.SubFormat == KSDATAFORMAT_SUBTYPE_PCM));
    CHECK(packed.MaximumChannels == 2);
    CHECK(packed.MinimumBitsPerSample == 24);
    CHECK(packed.MaximumSampleFrequency == 44'100);
    const auto bridge = value_of<ItemList<KSDATARANGE>>(filter, pin_property(KSPROPERTY_PIN_DATARANGES, 1));
    CHECK((bridge.items[0].SubFormat == KSDATAFORMAT_SUBTYPE_ANALOG));
}

TEST_CASE_METHOD(FilterFixture, "the intersection is a format from the first range that has one") {
    Intersection request;
    CHECK(value_of<driver::DataFormat>(filter, request).wave.Format.nSamplesPerSec == 96'000U);
    request.list.items[0].MaximumSampleFrequency = 48'000;
    CHECK(value_of<driver::DataFormat>(filter, request).wave.Format.nSamplesPerSec == 48'000U);
    request.list.items[0].MaximumChannels = request.list.items[1].MaximumChannels = 1;
    CHECK(status_of<driver::DataFormat>(filter, request) == STATUS_NO_MATCH);
    request.list.header.Count = 3;
    CHECK(status_of<driver::DataFormat>(filter, request) == STATUS_INVALID_BUFFER_SIZE);
}

TEST_CASE_METHOD(FilterFixture, "a proposal succeeds only for a sound format that the hardware has") {
    const KSP_PIN request = pin_property(KSPROPERTY_PIN_PROPOSEDATAFORMAT, 0, KSPROPERTY_TYPE_SET);
    auto format = driver::to_data_format(packed_format);
    CHECK(status_of(filter, request, format) == STATUS_SUCCESS);
    CHECK(status_of(filter, request, driver::to_data_format(unsupported_format)) == STATUS_NO_MATCH);
    CHECK(status_of(filter, request, format.header) == STATUS_INVALID_BUFFER_SIZE);
    format.wave.Format.nChannels = 0;
    CHECK(status_of(filter, request, format) == STATUS_INVALID_PARAMETER);
    const auto preferred =
        value_of<driver::DataFormat>(filter, pin_property(KSPROPERTY_PIN_PROPOSEDATAFORMAT, 0));
    CHECK(preferred.wave.Format.nSamplesPerSec == 48'000U);
}

TEST_CASE_METHOD(FilterFixture, "a pin can be made from a plain WAVEFORMATEX") {
    auto request = driver::pin_connection(0, word_format);
    request.format.header.FormatSize = sizeof(KSDATAFORMAT) + sizeof(WAVEFORMATEX);
    request.format.wave.Format.wFormatTag = WAVE_FORMAT_PCM;
    request.format.wave.Format.cbSize = 0;
    const auto bytes = bytes_of(request).first(sizeof(KSPIN_CONNECT) + request.format.header.FormatSize);
    CHECK(filter.create_pin(bytes.first(bytes.size() - 1), pin) == STATUS_INVALID_BUFFER_SIZE);
    CHECK(filter.create_pin(bytes, pin) == STATUS_SUCCESS);
}

TEST_CASE_METHOD(FilterFixture, "a pin needs a streaming factory, its interface, its format and its device") {
    CHECK(create(driver::pin_connection(1, word_format)) == STATUS_INVALID_DEVICE_REQUEST);
    CHECK(create(driver::pin_connection(2, word_format)) == STATUS_INVALID_PARAMETER);
    CHECK(create(unsupported_format) == STATUS_NO_MATCH);
    auto unlooped = driver::pin_connection(0, word_format);
    unlooped.connect.Interface.Id = KSINTERFACE_STANDARD_STREAMING;
    CHECK(create(unlooped) == STATUS_NO_MATCH);
    hardware->set_presence(Presence::unplugged);
    CHECK(create() == STATUS_DEVICE_NOT_CONNECTED);
    CHECK(pin == nullptr);
}

TEST_CASE_METHOD(PinFixture, "a converter has one pin at a time") {
    const KSP_PIN request = pin_property(KSPROPERTY_PIN_CINSTANCES, 0);
    CHECK(value_of<KSPIN_CINSTANCES>(filter, request).PossibleCount == 1);
    CHECK(value_of<KSPIN_CINSTANCES>(filter, request).CurrentCount == 1);
    CHECK(create() == STATUS_DEVICE_BUSY);
    pin.reset();
    CHECK(value_of<KSPIN_CINSTANCES>(filter, request).CurrentCount == 0);
    CHECK(create() == STATUS_SUCCESS);
}

TEST_CASE_METHOD(FilterFixture, "the bridge's jack says whether it is connected") {
    using Jacks = ItemList<KSJACK_DESCRIPTION>;
    CHECK(value_of<Jacks>(filter, jack_request).items[0].IsConnected);
    CHECK(value_of<Jacks>(filter, jack_request).items[0].ChannelMapping == 0x3);
    CHECK(status_of<Jacks>(filter, KSP_PIN{jack_request.Property, 0, 0}) == STATUS_INVALID_PARAMETER);
    hardware->set_presence(Presence::unplugged);
    CHECK_FALSE(value_of<Jacks>(filter, jack_request).items[0].IsConnected);
    hardware->set_presence(Presence::removed);
    CHECK(status_of<Jacks>(filter, jack_request) == STATUS_DEVICE_NOT_CONNECTED);
}

TEST_CASE_METHOD(PinFixture, "the jack event is set for each change until it is disabled") {
    const KSEVENTDATA data = event_data(alarm.handle());
    REQUIRE(filter.enable_event(bytes_of(event_request(KSEVENT_PINCAPS_JACKINFOCHANGE, 1)), bytes_of(data)) ==
            STATUS_SUCCESS);
    for (const Presence presence : {Presence::unplugged, Presence::unplugged, Presence::connected}) {
        hardware->set_presence(presence);
        pass(1ms);
    }
    CHECK(filter.disable_event(bytes_of(data)) == STATUS_SUCCESS);
    CHECK(filter.disable_event(bytes_of(data)) == STATUS_UNSUCCESSFUL);
    hardware->set_presence(Presence::removed);
    pass(1ms);
    CHECK(alarm.times == Times{0ms, 2ms});
}

TEST_CASE_METHOD(PinFixture, "a one-shot format event is set for the first change only") {
    const KSE_PIN request = event_request(KSEVENT_PINCAPS_FORMATCHANGE, 0, KSEVENT_TYPE_ONESHOT);
    REQUIRE(filter.enable_event(bytes_of(request), bytes_of(event_data(alarm.handle()))) == STATUS_SUCCESS);
    for (const AudioFormat& format : {float_format, word_format}) {
        hardware->set_formats({format});
        pass(1ms);
    }
    CHECK(alarm.times == Times{0ms});
}

TEST_CASE_METHOD(PinFixture, "an event needs the right pin and a live handle") {
    const KSE_PIN request = event_request(KSEVENT_PINCAPS_JACKINFOCHANGE, 1);
    const KSEVENTDATA data = event_data(alarm.handle());
    CHECK(filter.enable_event(bytes_of(KSE_PIN{request.Event, 0, 0}), bytes_of(data)) == STATUS_NOT_FOUND);
    CHECK(filter.enable_event(bytes_of(request.Event), bytes_of(data)) == STATUS_INVALID_BUFFER_SIZE);
    CHECK(filter.enable_event(bytes_of(request), {}) == STATUS_BUFFER_TOO_SMALL);
    CHECK(filter.enable_event(bytes_of(request), bytes_of(event_data(nullptr))) == STATUS_INVALID_HANDLE);
}

}  // namespace
}  // namespace wasemu::testing
