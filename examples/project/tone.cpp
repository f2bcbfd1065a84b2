// Plain WASAPI: nothing here knows of wasemu.
#include "tone.hpp"

#define NOMINMAX
#include <windows.h>
#include <audioclient.h>
#include <mmdeviceapi.h>
#include <wrl/client.h>

#include <algorithm>
#include <cmath>
#include <memory>

using Microsoft::WRL::ComPtr;

namespace {

constexpr UINT32 rate = 48000;
constexpr WORD channels = 2;
constexpr double pi = 3.14159265358979323846;

struct Tone {
    double hertz;
    UINT32 frames;
    UINT32 frames_written = 0;
};

struct AudioError {};

void check(HRESULT result) {
    if (FAILED(result)) throw AudioError{};
}

ComPtr<IAudioClient> open_default_speakers() {
    ComPtr<IMMDeviceEnumerator> enumerator;
    ComPtr<IMMDevice> device;
    ComPtr<IAudioClient> client;
    check(CoCreateInstance(__uuidof(MMDeviceEnumerator), nullptr, CLSCTX_ALL, IID_PPV_ARGS(&enumerator)));
    check(enumerator->GetDefaultAudioEndpoint(eRender, eConsole, &device));
    check(device->Activate(__uuidof(IAudioClient), CLSCTX_ALL, nullptr, &client));

    constexpr WORD frame_size = channels * sizeof(float);
    const WAVEFORMATEX format{WAVE_FORMAT_IEEE_FLOAT, channels, rate, rate * frame_size, frame_size, 32, 0};
    const DWORD flags = AUDCLNT_STREAMFLAGS_EVENTCALLBACK | AUDCLNT_STREAMFLAGS_AUTOCONVERTPCM;
    const REFERENCE_TIME buffer_duration = 500'000;  // 50 ms
    check(client->Initialize(AUDCLNT_SHAREMODE_SHARED, flags, buffer_duration, 0, &format, nullptr));
    return client;
}

/// Queues up to `room` frames, and says how many.
UINT32 fill(IAudioRenderClient& render, Tone& tone, UINT32 room) {
    const UINT32 frames = std::min(room, tone.frames - tone.frames_written);
    if (frames == 0) return 0;
    BYTE* buffer = nullptr;
    check(render.GetBuffer(frames, &buffer));
    auto* samples = reinterpret_cast<float*>(buffer);
    for (UINT32 frame = 0; frame < frames; ++frame) {
        const double phase = 2 * pi * tone.hertz * (tone.frames_written + frame) / rate;
        samples = std::fill_n(samples, channels, static_cast<float>(0.5 * std::sin(phase)));
    }
    check(render.ReleaseBuffer(frames, 0));
    tone.frames_written += frames;
    return frames;
}

void play_the_rest(Tone& tone, HANDLE event) {
    const ComPtr<IAudioClient> client = open_default_speakers();
    ComPtr<IAudioRenderClient> render;
    UINT32 size = 0;
    UINT32 padding = 0;
    check(client->SetEventHandle(event));
    check(client->GetBufferSize(&size));
    check(client->GetService(IID_PPV_ARGS(&render)));

    fill(*render.Get(), tone, size);
    check(client->Start());
    do {
        // With a time-out, because a device that has gone never signals again. The next call then fails.
        WaitForSingleObject(event, 200);
        check(client->GetCurrentPadding(&padding));
    } while (padding + fill(*render.Get(), tone, size - padding) > 0);
    check(client->Stop());
}

bool play_on_any_device(Tone tone) {
    const std::unique_ptr<void, decltype(&CloseHandle)> event{CreateEventW(nullptr, FALSE, FALSE, nullptr),
                                                              CloseHandle};
    for (int attempt = 0; attempt < 50; ++attempt) {
        try {
            play_the_rest(tone, event.get());
            return true;
        } catch (const AudioError&) {
            Sleep(100);
        }
    }
    return false;
}

}  // namespace

bool play_tone(double hertz, std::chrono::milliseconds length) {
    if (FAILED(CoInitializeEx(nullptr, COINIT_MULTITHREADED))) return false;
    const bool played = play_on_any_device({hertz, static_cast<UINT32>(length.count() * rate / 1000)});
    CoUninitialize();
    return played;
}
