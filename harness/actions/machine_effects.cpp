#include "harness/actions/effects.hpp"
#include "harness/rig.hpp"
#include "platform/com_runtime.hpp"

namespace wasemu::harness::effects {
namespace {

using engine::AudioService;
using engine::Power;

Undo set_running(Rig& rig, bool running) {
    return change(rig.service(), &AudioService::running, &AudioService::set_running, running);
}

Undo set_power(Rig& rig, Power power) {
    return change(rig.service(), &AudioService::power, &AudioService::set_power, power);
}

Undo set_microphone_allowed(Rig& rig, bool allowed) {
    return change(rig.service(), &AudioService::microphone_allowed, &AudioService::set_microphone_allowed,
                  allowed);
}

Undo set_stalled(Rig& rig, bool stalled) {
    return change(rig.service(), &AudioService::engine_stalled, &AudioService::set_engine_stalled, stalled);
}

}  // namespace

Undo stop_service(const Subject& subject, const Arguments& /*arguments*/) {
    return set_running(subject.rig, false);
}

Undo start_service(const Subject& subject, const Arguments& /*arguments*/) {
    return set_running(subject.rig, true);
}

Undo suspend(const Subject& subject, const Arguments& arguments) {
    return set_power(subject.rig, arguments.streams_kept ? Power::dozing : Power::suspended);
}

Undo resume(const Subject& subject, const Arguments& /*arguments*/) {
    return set_power(subject.rig, Power::awake);
}

Undo deny_microphone(const Subject& subject, const Arguments& /*arguments*/) {
    return set_microphone_allowed(subject.rig, false);
}

Undo allow_microphone(const Subject& subject, const Arguments& /*arguments*/) {
    return set_microphone_allowed(subject.rig, true);
}

Undo fail_allocation(const Subject& /*subject*/, const Arguments& arguments) {
    constexpr int all = -1;
    platform::fail_allocations(arguments.count.value_or(arguments.timed ? all : 1), arguments.skip);
    return [] { platform::fail_allocations(0); };
}

Undo load_engine(const Subject& subject, const Arguments& arguments) {
    return change(subject.rig.service(), &AudioService::engine_load, &AudioService::set_engine_load,
                  arguments.percent / 100);
}

Undo stall_engine(const Subject& subject, const Arguments& /*arguments*/) {
    return set_stalled(subject.rig, true);
}

Undo resume_engine(const Subject& subject, const Arguments& /*arguments*/) {
    return set_stalled(subject.rig, false);
}

}  // namespace wasemu::harness::effects
