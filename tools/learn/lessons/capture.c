/* A recorder that once stays away for too long. */
#include "lesson.h"

#define BUFFER_MS 40
#define WORK_MS 75

/* Reads one packet, if there is one. */
static BOOL read_packet(const Stream* stream) {
    static UINT64 expected;
    BYTE* samples;
    UINT32 frames;
    DWORD flags;
    UINT64 position;
    const HRESULT result = IAudioCaptureClient_GetBuffer(
        stream->capture, &samples, &frames, &flags, &position, NULL);
    CHECK(result);
    if (result == AUDCLNT_S_BUFFER_EMPTY) return FALSE;

    printf("%3.0f ms: %u frames from %4u", now_ms(), frames,
           (unsigned)position);
    if (flags & AUDCLNT_BUFFERFLAGS_DATA_DISCONTINUITY)
        printf(", discontinuity, %u lost", (unsigned)(position - expected));
    printf("\n");
    expected = position + frames;
    CHECK(IAudioCaptureClient_ReleaseBuffer(stream->capture, frames));
    return TRUE;
}

int main(void) {
    Stream stream;

    begin();
    CHECK(open_stream(&stream, eCapture, BUFFER_MS, 0));
    CHECK(IAudioClient_Start(stream.client));

    for (int wake = 1; wake <= 7; wake++) {
        WaitForSingleObject(stream.event, 1000);
        while (read_packet(&stream)) continue;

        if (wake == 3) Sleep(WORK_MS); /* As if it wrote to a slow disk. */
    }

    CHECK(IAudioClient_Stop(stream.client));
    close_stream(&stream);
    CoUninitialize();
    return 0;
}
