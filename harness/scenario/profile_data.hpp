// The built-in profiles, in a scenario's own keys. A profile's first device is what its name alone means.
// They are typical of their kind, and no copy of any one product.
#pragma once

#include <string_view>

namespace wasemu::harness {

inline constexpr std::string_view profile_data = R"toml(
[[device]]
profile = "hd-audio"
description = "The speakers and microphone jack of a PC's own sound chip"
flow = "render"
name = "Speakers (High Definition Audio Device)"
format = "s24in32"
formats = ["s16", "s24in32"]
rates = [44100, 48000, 96000, 192000]

[[device]]
profile = "hd-audio"
flow = "capture"
name = "Microphone (High Definition Audio Device)"
format = "s16"
formats = ["s16", "s24in32"]

[[device]]
profile = "usb-headset"
description = "16-bit stereo out and mono in, with one period"
flow = "render"
name = "Headset Earphone (USB Audio Device)"
form_factor = "headset"
format = "s16"
formats = ["s16"]
rates = [44100, 48000]
min_period = 480
alignment = 1

[[device]]
profile = "usb-headset"
flow = "capture"
name = "Headset Microphone (USB Audio Device)"
form_factor = "headset"
channels = 1
format = "s16"
formats = ["s16"]
rates = [44100, 48000]
min_period = 480
alignment = 1

[[device]]
profile = "bluetooth-headset"
description = "Stereo until its 16 kHz microphone is opened"
flow = "render"
name = "Headphones (Bluetooth Headset)"
form_factor = "headphones"
rate = 44100
format = "s16"
formats = []
exclusive_min_period = "10ms"
alignment = 1
link = "bluetooth-headset"

[[device]]
profile = "bluetooth-headset"
flow = "capture"
name = "Headset (Bluetooth Headset)"
form_factor = "headset"
rate = 16000
channels = 1
format = "s16"
formats = []
min_period = 160
exclusive_min_period = "10ms"
alignment = 1
link = "bluetooth-headset"

[[device]]
profile = "hdmi-7.1"
description = "Eight channels to a receiver"
flow = "render"
name = "Receiver (HDMI Audio)"
form_factor = "hdmi"
channels = 8
channel_masks = [0x3, 0x3f, 0x60f]
needs_channel_mask = true
format = "s24in32"
formats = ["s16", "s24in32"]
rates = [32000, 44100, 48000, 88200, 96000, 176400, 192000]
min_period = 480

[[device]]
profile = "pro-interface"
description = "Four channels of packed 24-bit each way, at 96 kHz, with short periods"
flow = "render"
name = "Line Out 1-4 (Studio Interface)"
form_factor = "line"
rate = 96000
channels = 4
channel_masks = [0x3]
format = "s24"
formats = ["s24"]
rates = [44100, 48000, 88200, 96000, 176400, 192000]
min_period = 64
exclusive_min_period = "1ms"
alignment = 1

[[device]]
profile = "pro-interface"
flow = "capture"
name = "Line In 1-4 (Studio Interface)"
form_factor = "line"
rate = 96000
channels = 4
channel_masks = [0x3]
format = "s24"
formats = ["s24"]
rates = [44100, 48000, 88200, 96000, 176400, 192000]
min_period = 64
exclusive_min_period = "1ms"
alignment = 1

[[device]]
profile = "microphone-array"
description = "A laptop's four microphones, which have no speaker positions"
flow = "capture"
name = "Microphone Array (Digital Microphones)"
channels = 4
channel_mask = 0
format = "s32"
formats = ["s16", "s32"]
rates = [16000, 48000]
min_period = 480

[[device]]
profile = "remote-desktop"
description = "The client's sound devices in a remote session: 44.1 kHz, and no exclusive mode"
flow = "render"
name = "Remote Audio"
form_factor = "remote"
rate = 44100
format = "s16"
formats = []
exclusive = false

[[device]]
profile = "remote-desktop"
flow = "capture"
name = "Remote Audio"
form_factor = "remote"
rate = 44100
format = "s16"
formats = []
exclusive = false
)toml";

}  // namespace wasemu::harness
