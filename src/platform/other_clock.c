#include "platform/other_clock.h"

#include <math.h>

#include "os/clock.h"

enum { TRIES = 5 };

// Ours is read on both sides of theirs. The quickest try is the one that nothing held up.
double other_clock_behind_s(double (*read_s)(void *context), void *context) {
    double quickest_s = INFINITY, behind_s = NAN;
    for (int i = 0; i < TRIES; i++) {
        double before_s = clock_now_s(), theirs_s = read_s(context);
        double took_s = clock_now_s() - before_s;
        if (took_s >= quickest_s) continue;
        quickest_s = took_s;
        behind_s = before_s + took_s / 2 - theirs_s;
    }
    return behind_s;
}
