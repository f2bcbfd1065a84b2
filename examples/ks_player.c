/* Plays a WAV file by Kernel Streaming: past the audio engine, straight into the buffer that the DMA reads.
 * Nothing converts the sound, so a device must run at the file's format.
 *
 *   wasemu cc ks_player.c -o ks_player && wasemu run --out heard.wav -- ./ks_player speech.wav
 *   x86_64-w64-mingw32-gcc ks_player.c -o ks_player.exe -lsetupapi -lksuser -lksguid
 */
#include <windows.h>
#include <mmreg.h>
#include <ks.h>
#include <ksmedia.h>
#include <setupapi.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __MINGW32__ /* mingw-w64 10 lacks these. As macros they cannot clash with a later version's. */
#define KSPROPERTY_RTAUDIO_BUFFER 1
#define KSRTAUDIO_BUFFER_PROPERTY struct BufferRequest
#define KSRTAUDIO_BUFFER struct Buffer
struct BufferRequest {
    KSPROPERTY Property;
    PVOID BaseAddress;
    ULONG RequestedBufferSize;
};
struct Buffer {
    PVOID BufferAddress;
    ULONG ActualBufferSize;
    BOOL CallMemoryBarrier;
};
#endif

#define CHECK(call) check((call), #call)

static void check(BOOL succeeded, const char* call) {
    if (succeeded) return;
    fprintf(stderr, "ks_player: %s failed with error %u\n", call, (unsigned)GetLastError());
    exit(1);
}

typedef struct {
    FILE* file;
    WAVEFORMATEXTENSIBLE format;
    UINT32 bytes_left;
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
            wav->bytes_left = chunk.size;
            return wav->format.Format.nBlockAlign != 0;
        }
        if (memcmp(chunk.id, "fmt ", 4) == 0) {
            used = fread(&wav->format, 1, chunk.size < sizeof wav->format ? chunk.size : sizeof wav->format,
                         wav->file);
        }
        if (fseek(wav->file, (long)(chunk.size - used + chunk.size % 2), SEEK_CUR) != 0) return FALSE;
    }
    return FALSE;
}

static KSIDENTIFIER identifier(const GUID* set, ULONG id, ULONG flags) {
    KSIDENTIFIER result;
    result.Set = *set;
    result.Id = id;
    result.Flags = flags;
    return result;
}

/* Gets or sets a property of a filter or a pin. Either way its value is in the output buffer. */
static BOOL property(HANDLE object, void* request, DWORD request_size, void* value, DWORD value_size) {
    OVERLAPPED overlapped = {0};
    DWORD returned;
    return DeviceIoControl(object, IOCTL_KS_PROPERTY, request, request_size, value, value_size, &returned,
                           &overlapped) ||
           (GetLastError() == ERROR_IO_PENDING && GetOverlappedResult(object, &overlapped, &returned, TRUE));
}

/* 0 if there is no answer. */
static ULONG pin_property(HANDLE filter, ULONG pin_id, ULONG id) {
    KSP_PIN request = {0};
    ULONG value;
    request.Property = identifier(&KSPROPSETID_Pin, id, KSPROPERTY_TYPE_GET);
    request.PinId = pin_id;
    return property(filter, &request, sizeof request, &value, sizeof value) ? value : 0;
}

/* Tries each pin factory that takes a stream in. NULL if none opens. */
static HANDLE create_pin(HANDLE filter, const WAVEFORMATEXTENSIBLE* format) {
    const ULONG factories = pin_property(filter, 0, KSPROPERTY_PIN_CTYPES);
    const BOOL extensible = format->Format.wFormatTag == WAVE_FORMAT_EXTENSIBLE;
    struct {
        KSPIN_CONNECT connect;
        KSDATAFORMAT header;
        WAVEFORMATEXTENSIBLE wave;
    } request = {0};
    ULONG id;

    request.connect.Interface =
        identifier(&KSINTERFACESETID_Standard, KSINTERFACE_STANDARD_LOOPED_STREAMING, 0);
    request.connect.Medium = identifier(&KSMEDIUMSETID_Standard, KSMEDIUM_TYPE_ANYINSTANCE, 0);
    request.connect.Priority.PriorityClass = KSPRIORITY_NORMAL;
    request.connect.Priority.PrioritySubClass = 1;
    request.header.FormatSize = sizeof request.header + (extensible ? sizeof *format : sizeof format->Format);
    request.header.SampleSize = format->Format.nBlockAlign;
    request.header.MajorFormat = KSDATAFORMAT_TYPE_AUDIO;
    request.header.SubFormat = extensible ? format->SubFormat : KSDATAFORMAT_SUBTYPE_PCM;
    if (!extensible) request.header.SubFormat.Data1 = format->Format.wFormatTag;
    request.header.Specifier = KSDATAFORMAT_SPECIFIER_WAVEFORMATEX;
    request.wave = *format;

    for (id = 0; id < factories; ++id) {
        HANDLE pin;
        DWORD error;
        if (pin_property(filter, id, KSPROPERTY_PIN_DATAFLOW) != KSPIN_DATAFLOW_IN ||
            pin_property(filter, id, KSPROPERTY_PIN_COMMUNICATION) != KSPIN_COMMUNICATION_SINK) {
            continue;
        }
        request.connect.PinId = id;
        error = KsCreatePin(filter, &request.connect, GENERIC_WRITE, &pin);
        if (error == ERROR_SUCCESS) return pin;
        fprintf(stderr, "ks_player: KsCreatePin failed with error %u\n", (unsigned)error);
    }
    return NULL;
}

/* A pin on the first filter that gives one, or NULL. */
static HANDLE find_pin(const WAVEFORMATEXTENSIBLE* format) {
    HDEVINFO set =
        SetupDiGetClassDevsW(&KSCATEGORY_RENDER, NULL, NULL, DIGCF_PRESENT | DIGCF_DEVICEINTERFACE);
    SP_DEVICE_INTERFACE_DATA member = {0};
    HANDLE pin = NULL;
    DWORD index;

    CHECK(set != INVALID_HANDLE_VALUE);
    member.cbSize = sizeof member;
    for (index = 0; !pin && SetupDiEnumDeviceInterfaces(set, NULL, &KSCATEGORY_RENDER, index, &member);
         ++index) {
        SP_DEVICE_INTERFACE_DETAIL_DATA_W* detail;
        DWORD size = sizeof *detail;
        HANDLE filter;
        SetupDiGetDeviceInterfaceDetailW(set, &member, NULL, 0, &size, NULL);
        detail = malloc(size);
        if (!detail) break;
        detail->cbSize = sizeof *detail;
        CHECK(SetupDiGetDeviceInterfaceDetailW(set, &member, detail, size, NULL, NULL));
        filter = CreateFileW(detail->DevicePath, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING,
                             FILE_FLAG_OVERLAPPED, NULL);
        free(detail);
        if (filter == INVALID_HANDLE_VALUE) continue;
        pin = create_pin(filter, format);
        CloseHandle(filter);
    }
    SetupDiDestroyDeviceInfoList(set);
    return pin;
}

static BOOL set_state(HANDLE pin, KSSTATE state) {
    KSPROPERTY request =
        identifier(&KSPROPSETID_Connection, KSPROPERTY_CONNECTION_STATE, KSPROPERTY_TYPE_SET);
    return property(pin, &request, sizeof request, &state, sizeof state);
}

/* The cyclic buffer. The counts are bytes since the start, and only grow. */
typedef struct {
    KSRTAUDIO_BUFFER memory;
    UINT64 played;
    UINT64 written;
    UINT64 end_of_sound;
} Ring;

/* Writes all that the DMA has left behind: the file, and after it silence, or old sound would play again. */
static void fill(Ring* ring, Wav* wav) {
    const ULONG size = ring->memory.ActualBufferSize;
    while (ring->written < ring->played + size) {
        const size_t offset = (size_t)(ring->written % size);
        const size_t room = min(size - offset, (size_t)(ring->played + size - ring->written));
        BYTE* to = (BYTE*)ring->memory.BufferAddress + offset;
        const size_t sound = fread(to, 1, min(room, wav->bytes_left), wav->file);
        memset(to + sound, wav->format.Format.wBitsPerSample == 8 ? 0x80 : 0, room - sound);
        wav->bytes_left -= (UINT32)sound;
        ring->end_of_sound += sound;
        ring->written += room;
    }
    if (ring->memory.CallMemoryBarrier) MemoryBarrier();
}

static void play(HANDLE pin, Wav* wav) {
    KSPROPERTY position_request =
        identifier(&KSPROPSETID_Audio, KSPROPERTY_AUDIO_POSITION, KSPROPERTY_TYPE_GET);
    KSRTAUDIO_BUFFER_PROPERTY request = {0};
    Ring ring = {0};

    /* 100 ms. The driver may give another size. */
    request.Property = identifier(&KSPROPSETID_RtAudio, KSPROPERTY_RTAUDIO_BUFFER, KSPROPERTY_TYPE_GET);
    request.RequestedBufferSize = wav->format.Format.nSamplesPerSec / 10 * wav->format.Format.nBlockAlign;
    CHECK(property(pin, &request, sizeof request, &ring.memory, sizeof ring.memory));

    fill(&ring, wav);
    CHECK(set_state(pin, KSSTATE_ACQUIRE) && set_state(pin, KSSTATE_PAUSE) && set_state(pin, KSSTATE_RUN));
    while (ring.played < ring.end_of_sound) {
        const ULONG size = ring.memory.ActualBufferSize;
        KSAUDIO_POSITION position;
        Sleep(10);
        /* This fails once the device is unplugged. */
        CHECK(property(pin, &position_request, sizeof position_request, &position, sizeof position));
        ring.played += (position.PlayOffset + size - ring.played % size) % size;
        fill(&ring, wav);
    }
    CHECK(set_state(pin, KSSTATE_PAUSE) && set_state(pin, KSSTATE_ACQUIRE) && set_state(pin, KSSTATE_STOP));
}

int main(int argc, char** argv) {
    Wav wav = {0};
    HANDLE pin;

    if (argc != 2) {
        fprintf(stderr, "usage: ks_player FILE.wav\n");
        return 2;
    }
    wav.file = fopen(argv[1], "rb");
    if (!wav.file || !read_header(&wav)) {
        fprintf(stderr, "ks_player: cannot read %s as a WAV file\n", argv[1]);
        return 2;
    }
    pin = find_pin(&wav.format);
    if (!pin) {
        fprintf(stderr, "ks_player: no device is free to play the format of %s\n", argv[1]);
        return 1;
    }
    play(pin, &wav);
    CloseHandle(pin);
    fclose(wav.file);
    return 0;
}
