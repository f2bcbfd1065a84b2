#include "driver_model/data_format.hpp"

#include <algorithm>

#include "platform/wave_format.hpp"

namespace wasemu::driver {
namespace {

constexpr Bytes range_alignment{8};

const GUID& sub_format(const AudioFormat& format) {
    return format.type == SampleType::f32 ? KSDATAFORMAT_SUBTYPE_IEEE_FLOAT : KSDATAFORMAT_SUBTYPE_PCM;
}

ULONG container_bits(const AudioFormat& format) {
    return static_cast<ULONG>(8 * bytes_per_sample(format.type));
}

KSDATAFORMAT header_for(const AudioFormat& format, ULONG size) {
    KSDATAFORMAT header{};
    header.FormatSize = size;
    header.MajorFormat = KSDATAFORMAT_TYPE_AUDIO;
    header.SubFormat = sub_format(format);
    header.Specifier = KSDATAFORMAT_SPECIFIER_WAVEFORMATEX;
    return header;
}

/// In a range, the null GUID is a wildcard.
bool admits(const GUID& wanted, const GUID& offered) {
    return wanted == offered || wanted == GUID{};
}

bool admits(const KSDATARANGE& range, InBytes whole, const AudioFormat& format) {
    if (!admits(range.MajorFormat, KSDATAFORMAT_TYPE_AUDIO) || !admits(range.SubFormat, sub_format(format)) ||
        !admits(range.Specifier, KSDATAFORMAT_SPECIFIER_WAVEFORMATEX)) {
        return false;
    }
    const auto audio = read_struct<KSDATARANGE_AUDIO>(whole);
    if (!audio) return true;
    const ULONG bits = container_bits(format);
    return static_cast<ULONG>(format.channels) <= audio->MaximumChannels &&
           bits >= audio->MinimumBitsPerSample && bits <= audio->MaximumBitsPerSample &&
           format.rate >= audio->MinimumSampleFrequency && format.rate <= audio->MaximumSampleFrequency;
}

}  // namespace

DataFormat to_data_format(const AudioFormat& format) {
    DataFormat result{header_for(format, sizeof(DataFormat)), to_wave_format(format)};
    result.header.SampleSize = format.frame_size().u32();
    return result;
}

PinConnection pin_connection(ULONG pin_id, const AudioFormat& format) {
    PinConnection result{};
    result.connect.Interface = identifier(KSINTERFACESETID_Standard, KSINTERFACE_STANDARD_LOOPED_STREAMING);
    result.connect.Medium = identifier(KSMEDIUMSETID_Standard, KSMEDIUM_TYPE_ANYINSTANCE);
    result.connect.PinId = pin_id;
    result.connect.Priority = {KSPRIORITY_NORMAL, 1};
    result.format = to_data_format(format);
    return result;
}

NTSTATUS accept_data_format(InBytes bytes, const Hardware& hardware, AudioFormat& format) {
    const auto header = read_struct<KSDATAFORMAT>(bytes);
    if (!header || header->FormatSize > bytes.size() || header->FormatSize < sizeof(KSDATAFORMAT)) {
        return STATUS_INVALID_BUFFER_SIZE;
    }
    if (header->MajorFormat != KSDATAFORMAT_TYPE_AUDIO ||
        header->Specifier != KSDATAFORMAT_SPECIFIER_WAVEFORMATEX) {
        return STATUS_NO_MATCH;
    }
    const InBytes tail = bytes.first(header->FormatSize).subspan(sizeof(KSDATAFORMAT));
    if (tail.size() < sizeof(WAVEFORMATEX)) return STATUS_INVALID_BUFFER_SIZE;
    WAVEFORMATEXTENSIBLE wave{};
    std::memcpy(&wave, tail.data(), std::min(tail.size(), sizeof(wave)));
    if (wave.Format.wFormatTag == WAVE_FORMAT_EXTENSIBLE && tail.size() < sizeof(wave)) {
        return STATUS_INVALID_BUFFER_SIZE;
    }

    const ParsedFormat parsed = parse_wave_format(wave.Format);
    if (parsed.malformed) return STATUS_INVALID_PARAMETER;
    if (!parsed.format || header->SubFormat != sub_format(*parsed.format)) return STATUS_NO_MATCH;
    format = *parsed.format;
    return hardware.supports(format) ? STATUS_SUCCESS : STATUS_NO_MATCH;
}

std::vector<KSDATARANGE_AUDIO> data_ranges(const std::vector<AudioFormat>& formats) {
    std::vector<KSDATARANGE_AUDIO> ranges;
    for (const AudioFormat& format : formats) {
        const auto describes_format = [&](const KSDATARANGE_AUDIO& range) {
            return range.MaximumChannels == static_cast<ULONG>(format.channels) &&
                   admits(range.DataRange, bytes_of(range), format);
        };
        if (std::any_of(ranges.begin(), ranges.end(), describes_format)) continue;
        KSDATARANGE_AUDIO& range = ranges.emplace_back();
        range.DataRange = header_for(format, sizeof(range));
        range.MaximumChannels = static_cast<ULONG>(format.channels);
        range.MinimumBitsPerSample = range.MaximumBitsPerSample = container_bits(format);
        range.MinimumSampleFrequency = range.MaximumSampleFrequency = format.rate;
    }
    return ranges;
}

NTSTATUS intersect(InBytes list, const std::vector<AudioFormat>& formats, AudioFormat& match) {
    const auto header = read_struct<KSMULTIPLE_ITEM>(list);
    if (!header || header->Size > list.size()) return STATUS_INVALID_BUFFER_SIZE;
    list = list.first(header->Size);
    std::size_t offset = sizeof(KSMULTIPLE_ITEM);
    for (ULONG index = 0; index < header->Count; ++index) {
        const auto range = read_struct<KSDATARANGE>(list, offset);
        if (!range || range->FormatSize < sizeof(KSDATARANGE) || range->FormatSize > list.size() - offset) {
            return STATUS_INVALID_BUFFER_SIZE;
        }
        for (const AudioFormat& format : formats) {
            if (!admits(*range, list.subspan(offset, range->FormatSize), format)) continue;
            match = format;
            return STATUS_SUCCESS;
        }
        offset += round_up(Bytes{range->FormatSize}, range_alignment).size();
    }
    return STATUS_NO_MATCH;
}

}  // namespace wasemu::driver
