// Between Windows' WAVEFORMATEX and AudioFormat.
#pragma once

#include <windows.h>
#include <mmreg.h>

#include <optional>

#include "platform/audio_format.hpp"

namespace wasemu {

struct ParsedFormat {
    /// Empty if the format is malformed, or is sound but not one that Windows streams.
    std::optional<AudioFormat> format;
    /// The fields contradict each other or are out of their domain.
    bool malformed = false;
    bool extensible = false;
};

/// Reads past the first 18 bytes only if the tag and cbSize both announce a WAVEFORMATEXTENSIBLE.
ParsedFormat parse_wave_format(const WAVEFORMATEX& wave);

WAVEFORMATEXTENSIBLE to_wave_format(const AudioFormat& format);

}  // namespace wasemu
