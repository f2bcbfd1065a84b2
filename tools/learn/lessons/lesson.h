/* What the lessons share: the steps of lesson 1, as functions. */
#define COBJMACROS
#include <windows.h>
#include <initguid.h>
#include <mmdeviceapi.h>
#include <audioclient.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* WASAPI counts time in units of 100 ns. */
#define MS 10000

#define CHECK(call) check((call), #call)

static inline void check(HRESULT result, const char* call) {
    if (SUCCEEDED(result)) return;
    printf("%s failed.\nSee: wasemu explain 0x%08X\n", call, (unsigned)result);
    exit(1);
}

static inline void begin(void) {
    setvbuf(stdout, NULL, _IONBF, 0); /* Keeps our lines in step with stderr. */
    CHECK(CoInitializeEx(NULL, COINIT_MULTITHREADED));
}

static inline double now_ms(void) {
    LARGE_INTEGER count, frequency;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&frequency);
    return 1000.0 * (double)count.QuadPart / (double)frequency.QuadPart;
}

/* A new audio client on the device that is the default now. */
static inline HRESULT activate(EDataFlow flow, IAudioClient** client) {
    IMMDeviceEnumerator* devices;
    IMMDevice* device;
    HRESULT result;
    CHECK(CoCreateInstance(&CLSID_MMDeviceEnumerator, NULL, CLSCTX_ALL,
                           &IID_IMMDeviceEnumerator, (void**)&devices));
    result = IMMDeviceEnumerator_GetDefaultAudioEndpoint(devices, flow,
                                                         eConsole, &device);
    IMMDeviceEnumerator_Release(devices);
    if (FAILED(result)) return result;
    result = IMMDevice_Activate(device, &IID_IAudioClient, CLSCTX_ALL, NULL,
                                (void**)client);
    IMMDevice_Release(device);
    return result;
}

/* A shared, event-driven stream of floats in the mix format. */
typedef struct {
    IAudioClient* client;
    IAudioRenderClient* render; /* One of these two is null. */
    IAudioCaptureClient* capture;
    IAudioClock* clock;
    WAVEFORMATEX* format;
    HANDLE event;
    UINT32 size;    /* Frames that the stream buffer holds. */
    UINT32 written; /* Frames that write_tone() has queued. */
} Stream;

/* Close the stream even if this fails. */
static inline HRESULT open_stream(Stream* s, EDataFlow flow, int buffer_ms,
                                  DWORD flags) {
    HRESULT result;
    ZeroMemory(s, sizeof *s);
    s->event = CreateEventW(NULL, FALSE, FALSE, NULL);
    result = activate(flow, &s->client);
    if (SUCCEEDED(result))
        result = IAudioClient_GetMixFormat(s->client, &s->format);
    if (SUCCEEDED(result))
        result = IAudioClient_Initialize(
            s->client, AUDCLNT_SHAREMODE_SHARED,
            AUDCLNT_STREAMFLAGS_EVENTCALLBACK | flags,
            (REFERENCE_TIME)buffer_ms * MS, 0, s->format, NULL);
    if (SUCCEEDED(result))
        result = IAudioClient_SetEventHandle(s->client, s->event);
    if (SUCCEEDED(result))
        result = IAudioClient_GetBufferSize(s->client, &s->size);
    if (SUCCEEDED(result))
        result = IAudioClient_GetService(s->client, &IID_IAudioClock,
                                         (void**)&s->clock);
    if (FAILED(result)) return result;
    if (flow == eRender)
        return IAudioClient_GetService(s->client, &IID_IAudioRenderClient,
                                       (void**)&s->render);
    return IAudioClient_GetService(s->client, &IID_IAudioCaptureClient,
                                   (void**)&s->capture);
}

static inline void close_stream(Stream* s) {
    if (s->render) IAudioRenderClient_Release(s->render);
    if (s->capture) IAudioCaptureClient_Release(s->capture);
    if (s->clock) IAudioClock_Release(s->clock);
    if (s->client) IAudioClient_Release(s->client);
    CoTaskMemFree(s->format);
    CloseHandle(s->event);
}

/* Queues the next frames of a 440 Hz tone. */
static inline HRESULT write_tone(Stream* s, UINT32 frames, double level) {
    const double step = 6.283185307179586 * 440 / s->format->nSamplesPerSec;
    float* samples;
    HRESULT result;
    if (frames == 0) return S_OK;
    result = IAudioRenderClient_GetBuffer(s->render, frames, (BYTE**)&samples);
    if (FAILED(result)) return result;
    for (UINT32 frame = 0; frame < frames; frame++) {
        const float sample = (float)(level * sin(step * s->written++));
        for (int c = 0; c < s->format->nChannels; c++) *samples++ = sample;
    }
    return IAudioRenderClient_ReleaseBuffer(s->render, frames, 0);
}

static inline UINT32 padding_of(const Stream* s) {
    UINT32 frames;
    CHECK(IAudioClient_GetCurrentPadding(s->client, &frames));
    return frames;
}

/* The stream's frames that have been played, or recorded. */
static inline UINT32 position_of(const Stream* s) {
    UINT64 position, frequency;
    CHECK(IAudioClock_GetPosition(s->clock, &position, NULL));
    CHECK(IAudioClock_GetFrequency(s->clock, &frequency));
    return (UINT32)(position * s->format->nSamplesPerSec / frequency);
}

/* Stops a render stream once the engine has taken all of its frames. */
static inline void play_out(const Stream* s) {
    while (padding_of(s) > 0) WaitForSingleObject(s->event, 1000);
    CHECK(IAudioClient_Stop(s->client));
}
