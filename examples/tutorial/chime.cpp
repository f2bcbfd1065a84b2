// Works on its author's PC. docs/tutorial.md finds out where else.
#include "chime.hpp"

#include <windows.h>
#include <audioclient.h>
#include <mmdeviceapi.h>
#include <wrl/client.h>

#include <math.h>

using Microsoft::WRL::ComPtr;

namespace {

constexpr UINT32 rate = 48000;
constexpr UINT32 length = rate;

#define TRY(call) \
    if (FAILED(call)) return false

/// Queues as much as fits, from frame `next` on.
bool fill(IAudioRenderClient* render, UINT32 room, UINT32& next) {
    const UINT32 frames = room < length - next ? room : length - next;
    if (frames == 0) return true;
    BYTE* data;
    TRY(render->GetBuffer(frames, &data));
    float* samples = reinterpret_cast<float*>(data);
    for (UINT32 i = 0; i < frames; ++i, ++next) {
        const float time = static_cast<float>(next) / rate;
        samples[i] = 0.5F * (1 - time) * sinf(2 * 3.14159265F * 880 * time);
    }
    return SUCCEEDED(render->ReleaseBuffer(frames, 0));
}

/// Opens the default speakers, and plays from frame `next` to the end.
bool play(HANDLE event, UINT32& next) {
    ComPtr<IMMDeviceEnumerator> devices;
    ComPtr<IMMDevice> speakers;
    ComPtr<IAudioClient> client;
    ComPtr<IAudioRenderClient> render;
    const WAVEFORMATEX mono{WAVE_FORMAT_IEEE_FLOAT, 1, rate, rate * 4, 4, 32, 0};
    const DWORD flags = AUDCLNT_STREAMFLAGS_EVENTCALLBACK | AUDCLNT_STREAMFLAGS_AUTOCONVERTPCM;
    UINT32 size;
    UINT32 padding;

    TRY(CoCreateInstance(__uuidof(MMDeviceEnumerator), nullptr, CLSCTX_ALL, IID_PPV_ARGS(&devices)));
    TRY(devices->GetDefaultAudioEndpoint(eRender, eConsole, &speakers));
    TRY(speakers->Activate(__uuidof(IAudioClient), CLSCTX_ALL, nullptr, &client));
    TRY(client->Initialize(AUDCLNT_SHAREMODE_SHARED, flags, 500000, 0, &mono, nullptr));
    TRY(client->SetEventHandle(event));
    TRY(client->GetBufferSize(&size));
    TRY(client->GetService(IID_PPV_ARGS(&render)));

    if (!fill(render.Get(), size, next)) return false;
    TRY(client->Start());
    do {
        WaitForSingleObject(event, INFINITE);
        TRY(client->GetCurrentPadding(&padding));
        if (!fill(render.Get(), size - padding, next)) return false;
    } while (next < length || padding > 0);
    return SUCCEEDED(client->Stop());
}

}  // namespace

bool play_chime() {
    TRY(CoInitializeEx(nullptr, COINIT_MULTITHREADED));
    HANDLE event = CreateEventW(nullptr, FALSE, FALSE, nullptr);
    UINT32 next = 0;
    bool played = play(event, next);
    CloseHandle(event);
    CoUninitialize();
    return played;
}
