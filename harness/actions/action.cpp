#include "harness/actions/action.hpp"

#include <limits>

#include "harness/actions/effects.hpp"
#include "harness/values.hpp"
#include "harness/words.hpp"
#include "platform/com_runtime.hpp"

namespace wasemu::harness {
namespace {

using driver::BufferFault;
using Text = std::string_view;

int parse_count(Text text, int least) {
    return static_cast<int>(parse_integer(text, least, std::numeric_limits<int>::max()));
}

GUID parse_guid(Text text) {
    const std::string word = keyword(text);
    GUID guid{};
    if (FAILED(
            IIDFromString(platform::widen(word.starts_with('{') ? word : '{' + word + '}').c_str(), &guid))) {
        throw Error(in_quotes(text) +
                    " is not a GUID. Write one such as {01234567-89ab-cdef-0123-456789abcdef}");
    }
    return guid;
}

constexpr Parameter role{
    "role", "console|multimedia|communications", [](Text text, Arguments& to) {
        to.role = choose<ERole>(
            "role", text,
            {{"console", eConsole}, {"multimedia", eMultimedia}, {"communications", eCommunications}});
    }};
constexpr Parameter rate{"rate", "HZ", [](Text text, Arguments& to) { to.rate = parse_rate(text); }};
constexpr Parameter channels{"channels", "N",
                             [](Text text, Arguments& to) { to.channels = parse_channels(text); }};
constexpr Parameter format{"format", "s16|s24|s24in32|s32|f32",
                           [](Text text, Arguments& to) { to.format = parse_sample_type(text); }};
constexpr Parameter period{"period", "FRAMES", [](Text text, Arguments& to) {
                               to.period = Frames{parse_integer(text, 1, max_rate)};
                           }};
constexpr Parameter tone{"tone", "HZ", [](Text text, Arguments& to) { to.tone = parse_frequency(text); }};
constexpr Parameter session{"session", "GUID",
                            [](Text text, Arguments& to) { to.session = parse_guid(text); }};
constexpr Parameter communications{"communications", "true|false",
                                   [](Text text, Arguments& to) { to.communications = parse_flag(text); }};
constexpr Parameter streams{
    "streams", "lost|kept", [](Text text, Arguments& to) {
        to.streams_kept = choose<bool>("fate of streams", text, {{"lost", false}, {"kept", true}});
    }};
constexpr Parameter fault{"fault", "refuse|shorten|no-memory|not-ready", [](Text text, Arguments& to) {
                              to.fault = choose<BufferFault>("fault", text,
                                                             {{"refuse", BufferFault::refuse},
                                                              {"shorten", BufferFault::shorten},
                                                              {"no-memory", BufferFault::no_memory},
                                                              {"not-ready", BufferFault::not_ready}});
                          }};
constexpr Parameter count{"count", "N", [](Text text, Arguments& to) { to.count = parse_count(text, 0); }};
constexpr Parameter skip{"skip", "N", [](Text text, Arguments& to) { to.skip = parse_count(text, 0); }};
constexpr Parameter percent{"percent", "0..100",
                            [](Text text, Arguments& to) { to.percent = parse_number(text, 0, 100); }, true};

}  // namespace

const std::vector<Action>& actions() {
    using enum Target;
    // Never destroyed, since events may come while the program's static destructors run.
    static const auto& table = *new std::vector<Action>{
        {"unplug", device, {}, "Pulls the plug out of the jack", effects::unplug},
        {"plug", device, {}, "Connects a device that was unplugged or removed", effects::plug},
        {"remove", device, {}, "Takes the whole adapter away", effects::remove},
        {"disable", device, {}, "Disables the device in the sound settings", effects::disable},
        {"enable", device, {}, "Enables it again", effects::enable},
        {"set-default", device, {role}, "Makes it the default, for one role or all", effects::set_default},
        {"set-format",
         device,
         {rate, channels, format},
         "Changes the shared format, which ends its streams",
         effects::set_format},
        {"take-exclusive", device, {}, "Another program opens it in exclusive mode", effects::take_exclusive},
        {"release-exclusive", device, {}, "That program lets go", effects::release_exclusive},
        {"other-stream",
         device,
         {period, tone, session, communications, rate},
         "Another program starts a shared stream",
         effects::other_stream},
        {"end-other-streams",
         device,
         {},
         "The other program closes its streams on the device",
         effects::end_other_streams},
        {"break-driver", device, {fault}, "The driver fails requests for a buffer", effects::break_driver},
        {"mend-driver", device, {}, "The driver works again", effects::mend_driver},
        {"stop-service", machine, {}, "Stops the audio service", effects::stop_service},
        {"start-service", machine, {}, "Starts it again", effects::start_service},
        {"suspend", machine, {streams}, "Puts the machine to sleep", effects::suspend},
        {"resume", machine, {}, "Wakes it", effects::resume},
        {"deny-microphone", machine, {}, "Turns the microphone privacy switch off", effects::deny_microphone},
        {"allow-microphone", machine, {}, "Turns it on", effects::allow_microphone},
        {"fail-allocation",
         machine,
         {count, skip},
         "Allocations for the program fail",
         effects::fail_allocation},
        {"load-engine",
         machine,
         {percent},
         "The engine takes this share of each period",
         effects::load_engine},
        {"stall-engine",
         machine,
         {},
         "The engine misses its passes while the hardware runs on",
         effects::stall_engine},
        {"resume-engine", machine, {}, "The engine makes its passes again", effects::resume_engine},
    };
    return table;
}

Arguments read_arguments(const Command& command) {
    Arguments arguments;
    arguments.timed = command.span.has_value();
    for (const Parameter& parameter : command.action->parameters) {
        const Field* field = command.arguments.find(parameter.name);
        if (field) in_field(*field, [&] { parameter.read(field->text(), arguments); });
    }
    return arguments;
}

}  // namespace wasemu::harness
