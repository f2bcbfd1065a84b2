/* Plays six periods of a tone. Every call that it takes is in this file. */
#define COBJMACROS
#include <windows.h>
#include <initguid.h>
#include <mmdeviceapi.h>
#include <audioclient.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(call) check((call), #call)

static void check(HRESULT result, const char* call) {
    if (SUCCEEDED(result)) return;
    printf("%s failed.\nSee: wasemu explain 0x%08X\n", call, (unsigned)result);
    exit(1);
}

/* Step 1: borrow a packet, fill it and give it back. */
static void write_tone(IAudioRenderClient* render, const WAVEFORMATEX* format,
                       UINT32 frames) {
    static UINT32 written;
    const double step = 6.283185307179586 * 440 / format->nSamplesPerSec;
    float* samples;
    CHECK(IAudioRenderClient_GetBuffer(render, frames, (BYTE**)&samples));
    for (UINT32 frame = 0; frame < frames; frame++) {
        const float sample = (float)(0.25 * sin(step * written++));
        for (int c = 0; c < format->nChannels; c++) *samples++ = sample;
    }
    CHECK(IAudioRenderClient_ReleaseBuffer(render, frames, 0));
    printf("%2u ms: wrote frames %u to %u\n", (unsigned)GetTickCount(),
           written - frames, written - 1);
}

int main(void) {
    IMMDeviceEnumerator* devices;
    IMMDevice* speakers;
    IAudioClient* client;
    IAudioRenderClient* render;
    WAVEFORMATEX* format;
    REFERENCE_TIME period_time; /* In units of 100 ns. */
    UINT32 period;
    HANDLE event = CreateEventW(NULL, FALSE, FALSE, NULL);

    /* Find the device, and ask how the engine runs it. */
    setvbuf(stdout, NULL, _IONBF, 0);
    CHECK(CoInitializeEx(NULL, COINIT_MULTITHREADED));
    CHECK(CoCreateInstance(&CLSID_MMDeviceEnumerator, NULL, CLSCTX_ALL,
                           &IID_IMMDeviceEnumerator, (void**)&devices));
    CHECK(IMMDeviceEnumerator_GetDefaultAudioEndpoint(devices, eRender,
                                                      eConsole, &speakers));
    CHECK(IMMDevice_Activate(speakers, &IID_IAudioClient, CLSCTX_ALL, NULL,
                             (void**)&client));
    CHECK(IAudioClient_GetMixFormat(client, &format));
    CHECK(IAudioClient_GetDevicePeriod(client, &period_time, NULL));
    period = (UINT32)lround(format->nSamplesPerSec * (period_time / 1e7));
    printf("a period is %u frames\n", period);

    /* Open a shared stream that sets our event once a period. */
    CHECK(IAudioClient_Initialize(client, AUDCLNT_SHAREMODE_SHARED,
                                  AUDCLNT_STREAMFLAGS_EVENTCALLBACK, 0, 0,
                                  format, NULL));
    CHECK(IAudioClient_SetEventHandle(client, event));
    CHECK(IAudioClient_GetService(client, &IID_IAudioRenderClient,
                                  (void**)&render));

    write_tone(render, format, period);
    CHECK(IAudioClient_Start(client));
    for (int i = 0; i < 5; i++) {
        WaitForSingleObject(event, 1000); /* Steps 2 to 6 happen here. */
        write_tone(render, format, period);
    }
    WaitForSingleObject(event, 1000);
    CHECK(IAudioClient_Stop(client));

    IAudioRenderClient_Release(render);
    IAudioClient_Release(client);
    IMMDevice_Release(speakers);
    IMMDeviceEnumerator_Release(devices);
    CoTaskMemFree(format);
    CloseHandle(event);
    CoUninitialize();
    return 0;
}
