#include "harness/actions/radio_link.hpp"

#include <algorithm>

#include "harness/actions/director.hpp"

namespace wasemu::harness {

RadioLink::RadioLink(Director& director, engine::Device& headphones, const engine::Device& microphone)
    : director_(director),
      headphones_(headphones),
      microphone_(microphone),
      timer_([this] { follow_microphone(); }) {
    const auto wake = [this](const engine::Stream& stream) {
        if (&stream.device() == &microphone_) timer_.arm(platform::now());
    };
    opened_ = microphone.service().stream_opened.subscribe(wake);
    closed_ = microphone.service().stream_closed.subscribe(wake);
}

void RadioLink::follow_microphone() {
    const bool calling = std::ranges::any_of(
        microphone_.service().streams(),
        [this](const engine::Stream* stream) { return &stream->device() == &microphone_; });
    if (calling == stereo_.has_value()) return;
    const AudioFormat format =
        stereo_.value_or(AudioFormat{.rate = microphone_.config().format.rate, .channels = 1});
    stereo_ = calling ? std::optional{headphones_.config().format} : std::nullopt;

    const auto apply = [this](const char* action, std::vector<Field> fields) {
        director_.apply(command_for(action, headphones_.config().id, std::move(fields), director_.roster()));
    };
    if (headphones_.state() == DEVICE_STATE_ACTIVE) apply("unplug", {{"for", {"500ms"}}});
    apply("set-format",
          {{"rate", {std::to_string(format.rate)}}, {"channels", {std::to_string(format.channels)}}});
}

}  // namespace wasemu::harness
