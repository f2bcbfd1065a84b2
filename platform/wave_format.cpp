#include "platform/wave_format.hpp"

#include <ks.h>
#include <ksmedia.h>

#include <cstring>

namespace wasemu {
namespace {

constexpr WORD extension_size = sizeof(WAVEFORMATEXTENSIBLE) - sizeof(WAVEFORMATEX);

std::optional<SampleType> integer_type(int bits, int valid_bits) {
    if (bits == 32 && valid_bits == 24) return SampleType::s24in32;
    if (bits != valid_bits) return std::nullopt;
    switch (bits) {
        case 8: return SampleType::u8;
        case 16: return SampleType::s16;
        case 24: return SampleType::s24;
        default: return SampleType::s32;
    }
}

bool consistent(const WAVEFORMATEXTENSIBLE& full) {
    const WAVEFORMATEX& wave = full.Format;
    const int valid_bits = full.Samples.wValidBitsPerSample;
    return wave.nChannels != 0 && wave.nSamplesPerSec != 0 && valid_bits != 0 &&
           valid_bits <= wave.wBitsPerSample &&
           wave.nBlockAlign == std::uint32_t{wave.nChannels} * wave.wBitsPerSample / 8 &&
           wave.nAvgBytesPerSec == std::uint64_t{wave.nBlockAlign} * wave.nSamplesPerSec;
}

}  // namespace

ParsedFormat parse_wave_format(const WAVEFORMATEX& wave) {
    ParsedFormat result;
    const auto malformed = [&result] {
        result.malformed = true;
        return result;
    };

    WAVEFORMATEXTENSIBLE full{};
    result.extensible = wave.wFormatTag == WAVE_FORMAT_EXTENSIBLE;
    if (result.extensible) {
        if (wave.cbSize < extension_size) return malformed();
        std::memcpy(&full, &wave, sizeof full);
    } else {
        const bool integer = wave.wFormatTag == WAVE_FORMAT_PCM;
        if (!integer && wave.wFormatTag != WAVE_FORMAT_IEEE_FLOAT) return result;
        if (wave.nChannels > 2) return malformed();
        // A PCM format may be the older structure, which ends before cbSize.
        std::memcpy(&full, &wave, offsetof(WAVEFORMATEX, cbSize));
        full.Samples.wValidBitsPerSample = wave.wBitsPerSample;
        full.dwChannelMask = default_channel_mask(wave.nChannels);
        full.SubFormat = integer ? KSDATAFORMAT_SUBTYPE_PCM : KSDATAFORMAT_SUBTYPE_IEEE_FLOAT;
    }
    if (!consistent(full)) return malformed();

    const int bits = wave.wBitsPerSample;
    const int valid_bits = full.Samples.wValidBitsPerSample;
    const GUID subformat = full.SubFormat;
    std::optional<SampleType> type;
    if (subformat == KSDATAFORMAT_SUBTYPE_PCM) {
        if (bits % 8 != 0 || bits > 32) return malformed();
        type = integer_type(bits, valid_bits);
    } else if (subformat == KSDATAFORMAT_SUBTYPE_IEEE_FLOAT) {
        if (bits != 32 && bits != 64) return malformed();
        if (bits == 32 && valid_bits == 32) type = SampleType::f32;
    }
    if (type && wave.nChannels <= max_channels && wave.nSamplesPerSec <= max_rate) {
        result.format = AudioFormat{*type, wave.nSamplesPerSec, wave.nChannels, full.dwChannelMask};
    }
    return result;
}

WAVEFORMATEXTENSIBLE to_wave_format(const AudioFormat& format) {
    WAVEFORMATEXTENSIBLE full{};
    WAVEFORMATEX& wave = full.Format;
    wave.wFormatTag = WAVE_FORMAT_EXTENSIBLE;
    wave.nChannels = static_cast<WORD>(format.channels);
    wave.nSamplesPerSec = format.rate;
    wave.nBlockAlign = static_cast<WORD>(format.frame_size().count());
    wave.nAvgBytesPerSec = wave.nBlockAlign * format.rate;
    wave.wBitsPerSample = static_cast<WORD>(8 * bytes_per_sample(format.type));
    wave.cbSize = extension_size;
    full.Samples.wValidBitsPerSample = format.type == SampleType::s24in32 ? 24 : wave.wBitsPerSample;
    full.dwChannelMask = format.channel_mask;
    full.SubFormat =
        format.type == SampleType::f32 ? KSDATAFORMAT_SUBTYPE_IEEE_FLOAT : KSDATAFORMAT_SUBTYPE_PCM;
    return full;
}

}  // namespace wasemu
