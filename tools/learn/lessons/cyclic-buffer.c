/* Queues ten periods, each louder than the last, and watches them go. */
#include "lesson.h" /* The steps of lesson 1, as functions. */

#define PERIOD 480

int main(void) {
    Stream stream;

    begin();
    CHECK(open_stream(&stream, eRender, 200, 0));

    /* All the audio is queued now, so nothing below is the program's fault. */
    for (int i = 1; i <= 10; i++) CHECK(write_tone(&stream, PERIOD, 0.05 * i));
    CHECK(IAudioClient_Start(stream.client));

    printf("  time  padding  to play  played\n");
    Sleep(6);
    for (UINT32 padding = 1; padding > 0;) {
        UINT32 played;
        Sleep(10);
        padding = padding_of(&stream);
        played = position_of(&stream);
        printf("%3.0f ms  %7u  %7u  %6u\n", now_ms(), padding,
               stream.written - padding - played, played);
    }
    CHECK(IAudioClient_Stop(stream.client));

    close_stream(&stream);
    CoUninitialize();
    return 0;
}
