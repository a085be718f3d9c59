#include "os/clock.h"

#include <errno.h>
#include <time.h>

// CLOCK_MONOTONIC is the clock of the X server and of display drivers. SDL's own drifts from it.
double clock_now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void clock_sleep_until(double time_s) {
    double left_s = time_s - clock_now_s();
    if (left_s <= 0) return;
    time_t whole = (time_t)left_s;
    struct timespec left = {whole, (long)((left_s - (double)whole) * 1e9)};
    while (nanosleep(&left, &left) != 0 && errno == EINTR) continue;
}
