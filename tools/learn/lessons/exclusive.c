/* Takes the speakers for itself, at the shortest period that they allow. */
#include "lesson.h"

#define RATE 48000

/* 16-bit stereo. No engine converts it, so the hardware must have it. */
static const WAVEFORMATEX format = {
    WAVE_FORMAT_PCM, 2, RATE, RATE * 4, 4, 16, 0};

static HRESULT initialize(IAudioClient* client, REFERENCE_TIME period) {
    const HRESULT result = IAudioClient_Initialize(
        client, AUDCLNT_SHAREMODE_EXCLUSIVE, AUDCLNT_STREAMFLAGS_EVENTCALLBACK,
        period, period, &format, NULL);
    printf("Initialize with %.4f ms gives 0x%08X\n", (double)period / MS,
           (unsigned)result);
    return result;
}

static void fill_buffer(IAudioRenderClient* render, UINT32 frames) {
    static UINT32 written;
    short* samples;
    CHECK(IAudioRenderClient_GetBuffer(render, frames, (BYTE**)&samples));
    for (UINT32 frame = 0; frame < frames; frame++) {
        const double angle = 6.283185307179586 * 440 * written++ / RATE;
        samples[2 * frame] = samples[2 * frame + 1] =
            (short)(8000 * sin(angle));
    }
    CHECK(IAudioRenderClient_ReleaseBuffer(render, frames, 0));
}

int main(void) {
    IAudioClient* client;
    IAudioRenderClient* render;
    REFERENCE_TIME period;
    UINT32 frames;
    HRESULT result;
    HANDLE event = CreateEventW(NULL, FALSE, FALSE, NULL);

    begin();
    CHECK(activate(eRender, &client));
    CHECK(IAudioClient_GetDevicePeriod(client, NULL, &period));
    result = initialize(client, period);
    if (result == AUDCLNT_E_BUFFER_SIZE_NOT_ALIGNED) {
        /* The failed client knows the next size that fits, and is spent. */
        CHECK(IAudioClient_GetBufferSize(client, &frames));
        IAudioClient_Release(client);
        period = (REFERENCE_TIME)llround(1e7 * frames / RATE);
        CHECK(activate(eRender, &client));
        result = initialize(client, period);
    }
    CHECK(result);
    CHECK(IAudioClient_GetBufferSize(client, &frames));
    printf("each buffer is %u frames, or %u bytes\n", frames, frames * 4);
    CHECK(IAudioClient_SetEventHandle(client, event));
    CHECK(IAudioClient_GetService(client, &IID_IAudioRenderClient,
                                  (void**)&render));

    fill_buffer(render, frames);
    CHECK(IAudioClient_Start(client));
    for (int wake = 1; wake <= 12; wake++) {
        WaitForSingleObject(event, 1000);
        fill_buffer(render, frames); /* Always a whole buffer. */
    }
    CHECK(IAudioClient_Stop(client));

    IAudioRenderClient_Release(render);
    IAudioClient_Release(client);
    CloseHandle(event);
    CoUninitialize();
    return 0;
}
