// Between kernel streaming's formats and ranges, and AudioFormat.
#pragma once

#include <vector>

#include "driver_model/hardware.hpp"
#include "driver_model/ks.hpp"

namespace wasemu::driver {

/// A KSDATAFORMAT with the wave format that follows it.
struct DataFormat {
    KSDATAFORMAT header;
    WAVEFORMATEXTENSIBLE wave;
};

/// What KsCreatePin takes.
struct PinConnection {
    KSPIN_CONNECT connect;
    DataFormat format;
};

DataFormat to_data_format(const AudioFormat& format);
PinConnection pin_connection(ULONG pin_id, const AudioFormat& format);

/// STATUS_NO_MATCH if the format is sound but `hardware` does not run at it.
NTSTATUS accept_data_format(InBytes bytes, const Hardware& hardware, AudioFormat& format);

/// One range for each format, without repeats.
std::vector<KSDATARANGE_AUDIO> data_ranges(const std::vector<AudioFormat>& formats);

/// Finds the first format in the first range that has one. `list` is a KSMULTIPLE_ITEM and its ranges.
NTSTATUS intersect(InBytes list, const std::vector<AudioFormat>& formats, AudioFormat& match);

}  // namespace wasemu::driver
