#include "os/clock.h"

#include <windows.h>

// The performance counter, which is also the compositor's clock.
double clock_now_s(void) {
    LARGE_INTEGER ticks, per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&per_second);
    return (double)ticks.QuadPart / (double)per_second.QuadPart;
}

// Sleep() keeps to the system's tick, which may be 15.6 ms.
void clock_sleep_until(double time_s) {
    enum { HIGH_RESOLUTION = 2 }; // CREATE_WAITABLE_TIMER_HIGH_RESOLUTION
    if (clock_now_s() >= time_s) return;
    HANDLE timer = CreateWaitableTimerExW(NULL, NULL, HIGH_RESOLUTION, TIMER_ALL_ACCESS);
    for (double left_s; (left_s = time_s - clock_now_s()) > 0;) {
        LARGE_INTEGER due = {.QuadPart = -1 - (LONGLONG)(left_s * 1e7)}; // below 0 is "from now"
        if (timer && SetWaitableTimer(timer, &due, 0, NULL, NULL, FALSE))
            WaitForSingleObject(timer, INFINITE);
        else
            Sleep((DWORD)(left_s * 1e3));
    }
    if (timer) CloseHandle(timer);
}
