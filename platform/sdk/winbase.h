// The rest of kernel32: handles, errors, time, the heap and strings.
#ifndef _WINBASE_
#define _WINBASE_

#include <interlockedapi.h>
#include <minwinbase.h>
#include <processthreadsapi.h>
#include <synchapi.h>

WASEMU_SDK_BEGIN

BOOL CloseHandle(HANDLE handle);
DWORD GetLastError(void);
void SetLastError(DWORD error);

BOOL QueryPerformanceCounter(LARGE_INTEGER* ticks);
BOOL QueryPerformanceFrequency(LARGE_INTEGER* ticks_per_second);
DWORD GetTickCount(void);
ULONGLONG GetTickCount64(void);

HANDLE GetProcessHeap(void);
LPVOID HeapAlloc(HANDLE heap, DWORD flags, SIZE_T bytes);
BOOL HeapFree(HANDLE heap, DWORD flags, LPVOID memory);

int MulDiv(int number, int numerator, int denominator);
void OutputDebugStringA(LPCSTR text);
void OutputDebugStringW(LPCWSTR text);

int lstrlenA(LPCSTR text);
int lstrlenW(LPCWSTR text);
int lstrcmpA(LPCSTR a, LPCSTR b);
int lstrcmpW(LPCWSTR a, LPCWSTR b);
int lstrcmpiA(LPCSTR a, LPCSTR b);
int lstrcmpiW(LPCWSTR a, LPCWSTR b);
LPSTR lstrcpyA(LPSTR to, LPCSTR from);
LPWSTR lstrcpyW(LPWSTR to, LPCWSTR from);
LPSTR lstrcpynA(LPSTR to, LPCSTR from, int capacity);
LPWSTR lstrcpynW(LPWSTR to, LPCWSTR from, int capacity);
LPSTR lstrcatA(LPSTR to, LPCSTR from);
LPWSTR lstrcatW(LPWSTR to, LPCWSTR from);

#ifdef UNICODE
#define OutputDebugString OutputDebugStringW
#define lstrlen lstrlenW
#define lstrcmp lstrcmpW
#define lstrcmpi lstrcmpiW
#define lstrcpy lstrcpyW
#define lstrcpyn lstrcpynW
#define lstrcat lstrcatW
#else
#define OutputDebugString OutputDebugStringA
#define lstrlen lstrlenA
#define lstrcmp lstrcmpA
#define lstrcmpi lstrcmpiA
#define lstrcpy lstrcpyA
#define lstrcpyn lstrcpynA
#define lstrcat lstrcatA
#endif

WASEMU_SDK_END

#endif
