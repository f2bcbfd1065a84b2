/* Plays what the microphone hears, on speakers that have another clock. */
#include "lesson.h"

#define FOLLOW_CLOCK 0

/* Moves every waiting packet across. Both devices have the same format. */
static void copy_packets(const Stream* in, const Stream* out) {
    for (;;) {
        BYTE *from, *to;
        UINT32 frames;
        DWORD flags;
        CHECK(IAudioCaptureClient_GetBuffer(in->capture, &from, &frames, &flags,
                                            NULL, NULL));
        if (frames == 0) return;
        CHECK(IAudioRenderClient_GetBuffer(out->render, frames, &to));
        CopyMemory(to, from, (size_t)frames * in->format->nBlockAlign);
        CHECK(IAudioRenderClient_ReleaseBuffer(out->render, frames, 0));
        CHECK(IAudioCaptureClient_ReleaseBuffer(in->capture, frames));
    }
}

/* Has the engine take our frames faster when too many wait, or slower. */
static void steer(const Stream* out, double excess_frames) {
    IAudioClockAdjustment* adjustment;
    const double rate = out->format->nSamplesPerSec + excess_frames;
    CHECK(IAudioClient_GetService(out->client, &IID_IAudioClockAdjustment,
                                  (void**)&adjustment));
    CHECK(IAudioClockAdjustment_SetSampleRate(adjustment, (float)rate));
    IAudioClockAdjustment_Release(adjustment);
}

int main(void) {
    Stream in, out;
    double target = 0;

    begin();
    CHECK(open_stream(&in, eCapture, 50, 0));
    CHECK(open_stream(&out, eRender, 80,
                      FOLLOW_CLOCK ? AUDCLNT_STREAMFLAGS_RATEADJUST : 0));
    CHECK(IAudioClient_Start(in.client));
    Sleep(35); /* Three packets in hand. */
    copy_packets(&in, &out);
    CHECK(IAudioClient_Start(out.client));

    printf(" time  recorded  played  on the way\n");
    for (int packet = 1; packet <= 600; packet++) {
        WaitForSingleObject(in.event, 1000);
        copy_packets(&in, &out);
        if (packet % 10 == 0) {
            const UINT32 recorded = position_of(&in),
                         played = position_of(&out);
            const double on_the_way = (double)recorded - played;
            if (packet == 10) target = on_the_way;
            if (FOLLOW_CLOCK) steer(&out, on_the_way - target);
            if (packet % 50 == 0)
                printf("%.1f s  %8u  %6u  %10.0f\n", now_ms() / 1000, recorded,
                       played, on_the_way);
        }
    }

    CHECK(IAudioClient_Stop(in.client));
    play_out(&out);
    close_stream(&in);
    close_stream(&out);
    CoUninitialize();
    return 0;
}
