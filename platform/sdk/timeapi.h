// The multimedia timer.
#ifndef _TIMERAPI_H_
#define _TIMERAPI_H_

#include <windef.h>

WASEMU_SDK_BEGIN

typedef UINT MMRESULT;
#define TIMERR_NOERROR 0
#define TIMERR_NOCANDO 97
#define TIMERR_STRUCT 129

#pragma pack(push, 1)
typedef struct timecaps_tag {
    UINT wPeriodMin;
    UINT wPeriodMax;
} TIMECAPS, *PTIMECAPS, *LPTIMECAPS;
#pragma pack(pop)

DWORD timeGetTime(void);
MMRESULT timeGetDevCaps(LPTIMECAPS caps, UINT bytes);
MMRESULT timeBeginPeriod(UINT milliseconds);
MMRESULT timeEndPeriod(UINT milliseconds);

WASEMU_SDK_END

#endif
