// The WAVEFORMATEX that a program hands to Initialize or IsFormatSupported.
#include <algorithm>
#include <cstring>
#include <vector>

#include "platform/wave_format.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace wasemu::fuzz {
namespace {

/// The fewest bytes that a program may own for such a header. AddressSanitizer guards the next one.
std::size_t announced_size(const WAVEFORMATEX& wave) {
    if (wave.wFormatTag == WAVE_FORMAT_PCM) return offsetof(WAVEFORMATEX, cbSize);
    return std::min(sizeof wave + wave.cbSize, sizeof(WAVEFORMATEXTENSIBLE));
}

void check(const WAVEFORMATEXTENSIBLE& full) {
    const auto* bytes = reinterpret_cast<const char*>(&full);
    const std::vector<char> owned(bytes, bytes + announced_size(full.Format));
    const ParsedFormat parsed = parse_wave_format(*reinterpret_cast<const WAVEFORMATEX*>(owned.data()));
    if (!parsed.format) return;

    const AudioFormat& format = *parsed.format;
    require(!parsed.malformed, "a malformed format is not usable");
    require(format.channels >= 1 && format.channels <= max_channels, "the channels are within the limit");
    require(format.rate >= 1 && format.rate <= max_rate, "the rate is within the limit");
    require(format.frame_size().count() == full.Format.nBlockAlign, "the frame has the program's size");
    const WAVEFORMATEXTENSIBLE written = to_wave_format(format);
    require(parse_wave_format(written.Format).format == format, "a format survives being written");
}

}  // namespace

void try_input(std::string_view input) {
    WAVEFORMATEXTENSIBLE full{};
    std::copy_n(input.begin(), std::min(input.size(), sizeof full), reinterpret_cast<char*>(&full));
    check(full);

    // Chance seldom gets the two products right, and most of the parser lies behind them.
    WAVEFORMATEX& wave = full.Format;
    wave.nBlockAlign = static_cast<WORD>(DWORD{wave.nChannels} * wave.wBitsPerSample / 8);
    wave.nAvgBytesPerSec = wave.nBlockAlign * wave.nSamplesPerSec;
    check(full);
}

}  // namespace wasemu::fuzz
