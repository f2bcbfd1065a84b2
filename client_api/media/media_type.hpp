#pragma once

#include <mfobjects.h>

#include <optional>

#include "platform/audio_format.hpp"

namespace wasemu::client {

/// Empty unless the type describes PCM or float audio completely and consistently.
std::optional<AudioFormat> audio_format_of(IMFMediaType& type);

/// Makes CoCreateInstance serve Media Foundation's audio resampler. Inside the machine only.
void register_resampler();

}  // namespace wasemu::client
