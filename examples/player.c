/* Plays a WAV file on the default speakers: an ordinary WASAPI program, shared and event-driven.
 *
 *   wasemu cc player.c -o player -lole32 && wasemu run --out heard.wav -- ./player speech.wav
 *   x86_64-w64-mingw32-gcc player.c -o player.exe -lole32
 */
#define COBJMACROS
#include <windows.h>
#include <initguid.h>
#include <mmdeviceapi.h>
#include <audioclient.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(call) check((call), #call)

static void check(HRESULT result, const char* call) {
    if (SUCCEEDED(result)) return;
    fprintf(stderr, "player: %s failed with 0x%08X\n", call, (unsigned)result);
    exit(1);
}

typedef struct {
    FILE* file;
    WAVEFORMATEXTENSIBLE format;
    UINT32 frames_left;
} Wav;

/* Reads up to the first sample. */
static BOOL read_header(Wav* wav) {
    char riff[12];
    struct {
        char id[4];
        UINT32 size;
    } chunk;
    if (fread(riff, sizeof riff, 1, wav->file) != 1 || memcmp(riff + 8, "WAVE", 4) != 0) return FALSE;
    while (fread(&chunk, sizeof chunk, 1, wav->file) == 1) {
        size_t used = 0;
        if (memcmp(chunk.id, "data", 4) == 0) {
            if (wav->format.Format.nBlockAlign == 0) return FALSE;
            wav->frames_left = chunk.size / wav->format.Format.nBlockAlign;
            return TRUE;
        }
        if (memcmp(chunk.id, "fmt ", 4) == 0) {
            used = fread(&wav->format, 1, chunk.size < sizeof wav->format ? chunk.size : sizeof wav->format,
                         wav->file);
        }
        if (fseek(wav->file, (long)(chunk.size - used + chunk.size % 2), SEEK_CUR) != 0) return FALSE;
    }
    return FALSE;
}

/* Queues up to `room` frames, and says how many. */
static UINT32 fill(IAudioRenderClient* render, Wav* wav, UINT32 room) {
    const UINT32 wanted = room < wav->frames_left ? room : wav->frames_left;
    BYTE* buffer;
    UINT32 frames;
    if (wanted == 0) return 0;
    CHECK(IAudioRenderClient_GetBuffer(render, wanted, &buffer));
    frames = (UINT32)fread(buffer, wav->format.Format.nBlockAlign, wanted, wav->file);
    CHECK(IAudioRenderClient_ReleaseBuffer(render, frames, 0));
    wav->frames_left = frames < wanted ? 0 : wav->frames_left - frames;
    return frames;
}

static void play(IAudioClient* client, Wav* wav) {
    const DWORD flags = AUDCLNT_STREAMFLAGS_EVENTCALLBACK | AUDCLNT_STREAMFLAGS_AUTOCONVERTPCM |
                        AUDCLNT_STREAMFLAGS_SRC_DEFAULT_QUALITY;
    const REFERENCE_TIME buffer_duration = 2000000; /* 200 ms */
    HANDLE event = CreateEventW(NULL, FALSE, FALSE, NULL);
    IAudioRenderClient* render;
    UINT32 size, padding;

    CHECK(IAudioClient_Initialize(client, AUDCLNT_SHAREMODE_SHARED, flags, buffer_duration, 0,
                                  &wav->format.Format, NULL));
    CHECK(IAudioClient_SetEventHandle(client, event));
    CHECK(IAudioClient_GetBufferSize(client, &size));
    CHECK(IAudioClient_GetService(client, &IID_IAudioRenderClient, (void**)&render));

    fill(render, wav, size);
    CHECK(IAudioClient_Start(client));
    do {
        /* With a time-out, because an unplugged device never signals again. The next call then fails. */
        WaitForSingleObject(event, 2000);
        CHECK(IAudioClient_GetCurrentPadding(client, &padding));
    } while (padding + fill(render, wav, size - padding) > 0);
    CHECK(IAudioClient_Stop(client));

    IAudioRenderClient_Release(render);
    CloseHandle(event);
}

int main(int argc, char** argv) {
    IMMDeviceEnumerator* enumerator;
    IMMDevice* device;
    IAudioClient* client;
    Wav wav = {0};

    if (argc != 2) {
        fprintf(stderr, "usage: player FILE.wav\n");
        return 2;
    }
    wav.file = fopen(argv[1], "rb");
    if (!wav.file || !read_header(&wav)) {
        fprintf(stderr, "player: cannot read %s as a WAV file\n", argv[1]);
        return 2;
    }

    CHECK(CoInitializeEx(NULL, COINIT_MULTITHREADED));
    CHECK(CoCreateInstance(&CLSID_MMDeviceEnumerator, NULL, CLSCTX_ALL, &IID_IMMDeviceEnumerator,
                           (void**)&enumerator));
    CHECK(IMMDeviceEnumerator_GetDefaultAudioEndpoint(enumerator, eRender, eConsole, &device));
    CHECK(IMMDevice_Activate(device, &IID_IAudioClient, CLSCTX_ALL, NULL, (void**)&client));
    play(client, &wav);

    IAudioClient_Release(client);
    IMMDevice_Release(device);
    IMMDeviceEnumerator_Release(enumerator);
    CoUninitialize();
    fclose(wav.file);
    return 0;
}
