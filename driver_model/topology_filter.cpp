#include "driver_model/topology_filter.hpp"

#include "driver_model/replies.hpp"

namespace wasemu::driver {

TopologyFilter::TopologyFilter(std::shared_ptr<Filter> wave, TopologySpec spec)
    : wave_(std::move(wave)), spec_(std::move(spec)) {
    wave_->connect_bridge(spec_.link, wave_pin);
}

template <NTSTATUS (TopologyFilter::*handler)(bool, Request&)>
NTSTATUS TopologyFilter::for_pin(Request& request) {
    const ULONG id = request.descriptor<KSP_PIN>().PinId;
    if (id != jack_pin && id != wave_pin) return STATUS_INVALID_PARAMETER;
    return (this->*handler)(id == jack_pin, request);
}

NTSTATUS TopologyFilter::property(InBytes in, OutBytes out, ULONG& returned) {
    using Self = TopologyFilter;
    constexpr const GUID* pins = &KSPROPSETID_Pin;
    constexpr const GUID* topology = &KSPROPSETID_Topology;
    constexpr std::size_t plain = sizeof(KSPROPERTY);
    constexpr std::size_t pin = sizeof(KSP_PIN);
    constexpr auto bridge = &Self::for_pin<&Self::as_bridge>;
    static constexpr PropertyItem<Self> table[] = {
        {pins, KSPROPERTY_PIN_CTYPES, plain, 0, &Self::get_pin_count},
        {pins, KSPROPERTY_PIN_DATAFLOW, pin, 0, &Self::for_pin<&Self::get_data_flow>},
        {pins, KSPROPERTY_PIN_CATEGORY, pin, 0, &Self::for_pin<&Self::get_category>},
        {pins, KSPROPERTY_PIN_NAME, pin, 0, &Self::for_pin<&Self::get_name>},
        {pins, KSPROPERTY_PIN_PHYSICALCONNECTION, pin, 0, &Self::for_pin<&Self::get_physical_connection>},
        {pins, KSPROPERTY_PIN_COMMUNICATION, pin, 0, bridge},
        {pins, KSPROPERTY_PIN_CINSTANCES, pin, 0, bridge},
        {pins, KSPROPERTY_PIN_GLOBALCINSTANCES, pin, 0, bridge},
        {pins, KSPROPERTY_PIN_INTERFACES, pin, 0, bridge},
        {pins, KSPROPERTY_PIN_MEDIUMS, pin, 0, bridge},
        {pins, KSPROPERTY_PIN_DATARANGES, pin, 0, bridge},
        {&KSPROPSETID_Jack, KSPROPERTY_JACK_DESCRIPTION, pin, 0, bridge},
        {&KSPROPSETID_Jack, KSPROPERTY_JACK_DESCRIPTION2, pin, 0, bridge},
        {topology, KSPROPERTY_TOPOLOGY_CATEGORIES, plain, 0, &Self::get_categories},
        {topology, KSPROPERTY_TOPOLOGY_NODES, plain, 0, &Self::get_nodes},
        {topology, KSPROPERTY_TOPOLOGY_CONNECTIONS, plain, 0, &Self::get_connections},
    };
    const NTSTATUS status = dispatch<Self>(*this, table, in, out, returned);
    trace_request(wave_->converter(0).spec().label, "topology", in, out, status);
    return status;
}

NTSTATUS TopologyFilter::enable_event(InBytes in, InBytes data) {
    auto wanted = read_struct<KSE_PIN>(in);
    if (!wanted) return STATUS_INVALID_BUFFER_SIZE;
    wanted->PinId = wanted->PinId == jack_pin ? Filter::bridge_pin(0) : KSFILTER_NODE;
    return wave_->enable_event(bytes_of(*wanted), data);
}

NTSTATUS TopologyFilter::get_pin_count(Request& request) {
    return request.reply(ULONG{2});
}

NTSTATUS TopologyFilter::get_categories(Request& request) {
    return request.reply_list(categories());
}

NTSTATUS TopologyFilter::get_nodes(Request& request) {
    return request.reply_list(std::vector<GUID>{});
}

NTSTATUS TopologyFilter::get_connections(Request& request) {
    const ULONG from = renders() ? wave_pin : jack_pin;
    const ULONG to = renders() ? jack_pin : wave_pin;
    return request.reply_list(std::vector{KSTOPOLOGY_CONNECTION{KSFILTER_NODE, from, KSFILTER_NODE, to}});
}

NTSTATUS TopologyFilter::get_data_flow(bool jack, Request& request) {
    return request.reply(renders() != jack ? KSPIN_DATAFLOW_IN : KSPIN_DATAFLOW_OUT);
}

NTSTATUS TopologyFilter::get_category(bool jack, Request& request) {
    return request.reply<GUID>(jack ? spec_.jack_type : KSCATEGORY_AUDIO);
}

NTSTATUS TopologyFilter::get_name(bool jack, Request& request) {
    return reply_text(request, jack ? spec_.jack_name : L"Wave");
}

NTSTATUS TopologyFilter::get_physical_connection(bool jack, Request& request) {
    return jack ? STATUS_NOT_FOUND
                : reply_physical_connection(request, Filter::bridge_pin(0), spec_.wave_link);
}

NTSTATUS TopologyFilter::as_bridge(bool jack, Request& request) {
    auto descriptor = request.descriptor<KSP_PIN>();
    if (!jack && descriptor.Property.Set == KSPROPSETID_Jack) return STATUS_INVALID_PARAMETER;
    descriptor.PinId = Filter::bridge_pin(0);
    return request.forward(
        [&](OutBytes out, ULONG& returned) { return wave_->answer(bytes_of(descriptor), out, returned); });
}

}  // namespace wasemu::driver
