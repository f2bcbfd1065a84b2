// Values as people type them. Each parser throws an Error that quotes the text and says what is expected.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "platform/audio_format.hpp"

namespace wasemu::harness {

/// Without surrounding white space, and in small letters.
std::string keyword(std::string_view text);

/// "1.5s", "0.5 s", "20 MS", "2min"; a bare number is seconds.
Duration parse_duration(std::string_view text);
std::uint64_t parse_unsigned(std::string_view text);

/// "1.500 s"
std::string describe(Duration span);
/// "48000 Hz, 2 channels, f32"
std::string describe(const AudioFormat& format);

}  // namespace wasemu::harness
