// What the filter says about its pin factories, nodes and jacks.
#include "driver_model/data_format.hpp"
#include "driver_model/filter.hpp"
#include "driver_model/replies.hpp"

namespace wasemu::driver {
namespace {

// 0x00RRGGBB, in the colours of a PC's sockets.
constexpr DWORD green = 0x0000ff00;
constexpr DWORD pink = 0x00ff80c0;

// The pins of a node.
constexpr ULONG node_output = 0;
constexpr ULONG node_input = 1;

bool is_dac(const std::shared_ptr<Hardware>& converter) {
    return converter->spec().flow == Flow::render;
}

}  // namespace

template <NTSTATUS (*handler)(const Filter::Factory&, Request&)>
NTSTATUS Filter::for_factory(Request& request) {
    const auto named = factory(request.descriptor<KSP_PIN>().PinId);
    return named ? handler(*named, request) : STATUS_INVALID_PARAMETER;
}

NTSTATUS Filter::property(InBytes in, OutBytes out, ULONG& returned) {
    const NTSTATUS status = answer(in, out, returned);
    if (!converters_.empty()) trace_request(converters_.front()->spec().label, "filter", in, out, status);
    return status;
}

NTSTATUS Filter::answer(InBytes in, OutBytes out, ULONG& returned) {
    constexpr const GUID* pins = &KSPROPSETID_Pin;
    constexpr const GUID* topology = &KSPROPSETID_Topology;
    constexpr std::size_t pin = sizeof(KSP_PIN);
    static constexpr PropertyItem<Filter> table[] = {
        {pins, KSPROPERTY_PIN_CTYPES, sizeof(KSPROPERTY), 0, &Filter::get_factory_count},
        {pins, KSPROPERTY_PIN_DATAFLOW, pin, 0, &Filter::for_factory<get_data_flow>},
        {pins, KSPROPERTY_PIN_COMMUNICATION, pin, 0, &Filter::for_factory<get_communication>},
        {pins, KSPROPERTY_PIN_CINSTANCES, pin, 0, &Filter::for_factory<get_instances>},
        {pins, KSPROPERTY_PIN_GLOBALCINSTANCES, pin, 0, &Filter::for_factory<get_instances>},
        {pins, KSPROPERTY_PIN_INTERFACES, pin, 0, &Filter::for_factory<get_interfaces>},
        {pins, KSPROPERTY_PIN_MEDIUMS, pin, 0, &Filter::for_factory<get_mediums>},
        {pins, KSPROPERTY_PIN_CATEGORY, pin, 0, &Filter::for_factory<get_category>},
        {pins, KSPROPERTY_PIN_NAME, pin, 0, &Filter::for_factory<get_name>},
        {pins, KSPROPERTY_PIN_PHYSICALCONNECTION, pin, 0, &Filter::for_factory<get_physical_connection>},
        {pins, KSPROPERTY_PIN_DATARANGES, pin, 0, &Filter::for_factory<get_data_ranges>},
        {pins, KSPROPERTY_PIN_DATAINTERSECTION, pin, 0, &Filter::for_factory<get_intersection>},
        {pins, KSPROPERTY_PIN_PROPOSEDATAFORMAT, pin, 0, &Filter::for_factory<get_default_format>,
         &Filter::for_factory<propose_format>},
        {&KSPROPSETID_Jack, KSPROPERTY_JACK_DESCRIPTION, pin, 0, &Filter::for_factory<get_jack>},
        {&KSPROPSETID_Jack, KSPROPERTY_JACK_DESCRIPTION2, pin, 0, &Filter::for_factory<get_jack_abilities>},
        {topology, KSPROPERTY_TOPOLOGY_CATEGORIES, sizeof(KSPROPERTY), 0, &Filter::get_categories},
        {topology, KSPROPERTY_TOPOLOGY_NODES, sizeof(KSPROPERTY), 0, &Filter::get_nodes},
        {topology, KSPROPERTY_TOPOLOGY_NAME, sizeof(KSP_NODE), 0, &Filter::get_node_name},
        {topology, KSPROPERTY_TOPOLOGY_CONNECTIONS, sizeof(KSPROPERTY), 0, &Filter::get_connections},
    };
    return dispatch<Filter>(*this, table, in, out, returned);
}

std::vector<GUID> Filter::categories() const {
    std::vector<GUID> categories{KSCATEGORY_AUDIO};
    if (std::ranges::any_of(converters_, is_dac)) categories.push_back(KSCATEGORY_RENDER);
    if (!std::ranges::all_of(converters_, is_dac)) categories.push_back(KSCATEGORY_CAPTURE);
    categories.push_back(KSCATEGORY_REALTIME);
    return categories;
}

NTSTATUS Filter::get_categories(Request& request) {
    return request.reply_list(categories());
}

NTSTATUS Filter::get_nodes(Request& request) {
    std::vector<GUID> nodes;
    nodes.reserve(converters_.size());
    for (const auto& converter : converters_)
        nodes.push_back(is_dac(converter) ? KSNODETYPE_DAC : KSNODETYPE_ADC);
    return request.reply_list(nodes);
}

NTSTATUS Filter::get_node_name(Request& request) {
    const ULONG node = request.descriptor<KSP_NODE>().NodeId;
    if (node >= converters_.size()) return STATUS_INVALID_PARAMETER;
    return reply_text(request, is_dac(converters_[node]) ? L"DAC" : L"ADC");
}

NTSTATUS Filter::get_connections(Request& request) {
    std::vector<KSTOPOLOGY_CONNECTION> connections;
    for (ULONG node = 0; node < converters_.size(); ++node) {
        const bool dac = is_dac(converters_[node]);
        connections.push_back(
            {KSFILTER_NODE, dac ? streaming_pin(node) : bridge_pin(node), node, node_input});
        connections.push_back(
            {node, node_output, KSFILTER_NODE, dac ? bridge_pin(node) : streaming_pin(node)});
    }
    return request.reply_list(connections);
}

NTSTATUS Filter::get_factory_count(Request& request) {
    return request.reply(static_cast<ULONG>(2 * converters_.size()));
}

NTSTATUS Filter::get_data_flow(const Factory& factory, Request& request) {
    return request.reply(factory.renders() != factory.bridge ? KSPIN_DATAFLOW_IN : KSPIN_DATAFLOW_OUT);
}

NTSTATUS Filter::get_communication(const Factory& factory, Request& request) {
    return request.reply(factory.bridge ? KSPIN_COMMUNICATION_NONE : KSPIN_COMMUNICATION_SINK);
}

NTSTATUS Filter::get_instances(const Factory& factory, Request& request) {
    if (factory.bridge) return request.reply(KSPIN_CINSTANCES{0, 0});
    return request.reply(KSPIN_CINSTANCES{1, factory.hardware.in_use() ? 1U : 0U});
}

NTSTATUS Filter::get_interfaces(const Factory& factory, Request& request) {
    const ULONG id = factory.bridge ? KSINTERFACE_STANDARD_STREAMING : KSINTERFACE_STANDARD_LOOPED_STREAMING;
    return request.reply_list(std::vector{identifier(KSINTERFACESETID_Standard, id)});
}

NTSTATUS Filter::get_mediums(const Factory& /*factory*/, Request& request) {
    return request.reply_list(std::vector{identifier(KSMEDIUMSETID_Standard, KSMEDIUM_TYPE_ANYINSTANCE)});
}

NTSTATUS Filter::get_category(const Factory& factory, Request& request) {
    if (!factory.bridge || factory.neighbour) return request.reply<GUID>(KSCATEGORY_AUDIO);
    return request.reply<GUID>(factory.renders() ? KSNODETYPE_SPEAKER : KSNODETYPE_MICROPHONE);
}

NTSTATUS Filter::get_name(const Factory& factory, Request& request) {
    if (factory.bridge) return reply_text(request, factory.renders() ? L"Wave Out" : L"Wave In");
    return reply_text(request, factory.renders() ? L"Playback" : L"Recording");
}

NTSTATUS Filter::get_physical_connection(const Factory& factory, Request& request) {
    if (!factory.neighbour) return STATUS_NOT_FOUND;
    return reply_physical_connection(request, factory.neighbour->pin_id, factory.neighbour->link);
}

NTSTATUS Filter::get_data_ranges(const Factory& factory, Request& request) {
    if (!factory.bridge) return request.reply_list(data_ranges(factory.hardware.spec().formats));
    return reply_analog_range(request);
}

NTSTATUS Filter::get_intersection(const Factory& factory, Request& request) {
    if (factory.bridge) return STATUS_NO_MATCH;
    AudioFormat match;
    const NTSTATUS status =
        intersect(request.in().subspan(sizeof(KSP_PIN)), factory.hardware.spec().formats, match);
    return status == STATUS_SUCCESS ? request.reply(to_data_format(match)) : status;
}

NTSTATUS Filter::get_default_format(const Factory& factory, Request& request) {
    const auto& formats = factory.hardware.spec().formats;
    return factory.bridge || formats.empty() ? STATUS_NO_MATCH
                                             : request.reply(to_data_format(formats.front()));
}

NTSTATUS Filter::propose_format(const Factory& factory, Request& request) {
    AudioFormat format;
    return factory.bridge ? STATUS_NO_MATCH : accept_data_format(request.data(), factory.hardware, format);
}

NTSTATUS Filter::get_jack(const Factory& factory, Request& request) {
    if (!factory.bridge) return STATUS_INVALID_PARAMETER;
    const Hardware& hardware = factory.hardware;
    if (hardware.presence() == Presence::removed) return STATUS_DEVICE_NOT_CONNECTED;
    const auto& formats = hardware.spec().formats;
    KSJACK_DESCRIPTION jack{};
    // The mapping is defined for render jacks only.
    jack.ChannelMapping = factory.renders() && !formats.empty() ? formats.front().channel_mask : 0;
    jack.Color = factory.renders() ? green : pink;
    jack.ConnectionType = eConnType3Point5mm;
    jack.GeoLocation = eGeoLocRear;
    jack.GenLocation = eGenLocPrimaryBox;
    jack.PortConnection = ePortConnJack;
    jack.IsConnected = hardware.presence() == Presence::connected;
    return request.reply_list(std::vector{jack});
}

NTSTATUS Filter::get_jack_abilities(const Factory& factory, Request& request) {
    if (!factory.bridge) return STATUS_INVALID_PARAMETER;
    return request.reply_list(std::vector{KSJACK_DESCRIPTION2{
        0, JACKDESC2_PRESENCE_DETECT_CAPABILITY | JACKDESC2_DYNAMIC_FORMAT_CHANGE_CAPABILITY}});
}

}  // namespace wasemu::driver
