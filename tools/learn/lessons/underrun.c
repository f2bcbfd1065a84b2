/* A player that once does slow work on its audio thread. */
#include "lesson.h"

#define BUFFER_MS 30
#define WORK_MS 55

int main(void) {
    Stream stream;

    begin();
    CHECK(open_stream(&stream, eRender, BUFFER_MS, 0));
    CHECK(write_tone(&stream, stream.size, 0.25));
    CHECK(IAudioClient_Start(stream.client));

    for (int wake = 1; wake <= 9; wake++) {
        UINT32 padding;
        WaitForSingleObject(stream.event, 1000);
        padding = padding_of(&stream);
        printf("%3.0f ms: padding %u\n", now_ms(), padding);
        CHECK(write_tone(&stream, stream.size - padding, 0.25));

        if (wake == 5) Sleep(WORK_MS); /* As if it opened the next song. */
    }

    play_out(&stream);
    close_stream(&stream);
    CoUninitialize();
    return 0;
}
