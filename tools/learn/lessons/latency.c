/* Keeps its buffer full, and measures how late a key press is heard. */
#include "lesson.h"

#define BUFFER_MS 100

int main(void) {
    Stream stream;
    REFERENCE_TIME reported;
    UINT32 first_loud = 0;
    double pressed = 0, heard, level = 0.1;

    begin();
    CHECK(open_stream(&stream, eRender, BUFFER_MS, 0));
    CHECK(IAudioClient_GetStreamLatency(stream.client, &reported));
    printf("the buffer holds %u frames\n", stream.size);
    printf("GetStreamLatency says %.0f ms\n", (double)reported / MS);
    CHECK(write_tone(&stream, stream.size, level));
    CHECK(IAudioClient_Start(stream.client));

    for (int wake = 1; !first_loud || position_of(&stream) < first_loud;
         wake++) {
        UINT32 padding;
        WaitForSingleObject(stream.event, 1000);
        padding = padding_of(&stream);
        if (wake == 16) { /* The key: from now on the tone is loud. */
            pressed = now_ms();
            level = 0.5;
            first_loud = stream.written;
            printf("%3.0f ms: key pressed\n", pressed);
            printf("  written %u, played %u, padding %u\n", stream.written,
                   position_of(&stream), padding);
        }
        CHECK(write_tone(&stream, stream.size - padding, level));
    }

    /* The first loud frame played a moment before this wake. */
    heard = now_ms() - 1000.0 * (position_of(&stream) - first_loud) /
                           stream.format->nSamplesPerSec;
    printf("%3.0f ms: heard, %.0f ms later\n", heard, heard - pressed);

    play_out(&stream);
    close_stream(&stream);
    CoUninitialize();
    return 0;
}
