/* Plays 80 periods, on whatever device there is. */
#include "lesson.h"

#define WAIT_MS 50

static int periods_left = 80;

/* Returns when the sound is over, or the stream has failed. */
static HRESULT play(Stream* stream) {
    HRESULT result = write_tone(stream, stream->size, 0.25);
    if (SUCCEEDED(result)) result = IAudioClient_Start(stream->client);
    while (SUCCEEDED(result) && periods_left > 0) {
        UINT32 padding;
        if (WaitForSingleObject(stream->event, WAIT_MS) == WAIT_TIMEOUT) {
            printf("%3.0f ms: no event\n", now_ms());
        } else {
            periods_left--;
        }
        /* After a time-out too: only a call can tell us what is wrong. */
        result = IAudioClient_GetCurrentPadding(stream->client, &padding);
        if (SUCCEEDED(result))
            result = write_tone(stream, stream->size - padding, 0.25);
    }
    return SUCCEEDED(result) ? IAudioClient_Stop(stream->client) : result;
}

int main(void) {
    HRESULT result = E_FAIL;

    begin();
    for (int attempt = 0; FAILED(result) && attempt < 10; attempt++) {
        /* All of it anew: the device, its format and the stream. */
        Stream stream;
        result = open_stream(&stream, eRender, 30, 0);
        if (SUCCEEDED(result)) {
            printf("%3.0f ms: playing at %u Hz\n", now_ms(),
                   (unsigned)stream.format->nSamplesPerSec);
            result = play(&stream);
        } else {
            Sleep(100); /* Give a device time to appear. */
        }
        close_stream(&stream);
        printf("%3.0f ms: result 0x%08X\n", now_ms(), (unsigned)result);
    }
    CoUninitialize();
    return FAILED(result);
}
