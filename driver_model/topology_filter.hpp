#pragma once

#include <memory>
#include <string>

#include "driver_model/filter.hpp"

namespace wasemu::driver {

struct TopologySpec {
    /// The symbolic links of the two filters.
    std::wstring link;
    std::wstring wave_link;
    /// What is behind the jack: a KSNODETYPE, and a name.
    GUID jack_type{};
    std::wstring jack_name;
};

/// The filter between the bridge of a wave filter's first converter and its jack. It has no nodes, because
/// the hardware has no controls, and none of its pins can be opened.
class TopologyFilter final : public KsObject {
public:
    static constexpr ULONG jack_pin = 0;
    static constexpr ULONG wave_pin = 1;

    /// Tells `wave` where its bridge leads.
    TopologyFilter(std::shared_ptr<Filter> wave, TopologySpec spec);

    NTSTATUS property(InBytes in, OutBytes out, ULONG& returned) override;
    /// As Filter::enable_event, for the jack. Filter::disable_event of the wave filter undoes it.
    NTSTATUS enable_event(InBytes in, InBytes data);
    static std::vector<GUID> categories() { return {KSCATEGORY_AUDIO, KSCATEGORY_TOPOLOGY}; }

private:
    bool renders() const { return wave_->converter(0).spec().flow == Flow::render; }

    NTSTATUS get_pin_count(Request& request);
    NTSTATUS get_categories(Request& request);
    NTSTATUS get_nodes(Request& request);
    NTSTATUS get_connections(Request& request);

    /// Runs `handler` if the request's KSP_PIN names a pin, and tells it whether that is the jack.
    template <NTSTATUS (TopologyFilter::*handler)(bool, Request&)>
    NTSTATUS for_pin(Request& request);
    NTSTATUS get_data_flow(bool jack, Request& request);
    NTSTATUS get_category(bool jack, Request& request);
    NTSTATUS get_name(bool jack, Request& request);
    NTSTATUS get_physical_connection(bool jack, Request& request);
    /// Gives the answer of the wave filter's bridge.
    NTSTATUS as_bridge(bool jack, Request& request);

    std::shared_ptr<Filter> wave_;
    TopologySpec spec_;
};

}  // namespace wasemu::driver
