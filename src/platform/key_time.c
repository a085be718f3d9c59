#include "platform/key_time.h"

#include <math.h>
#include <stdbool.h>

static const double PROMPT_S = 0.0002; // a thread that nothing holds up wakes sooner than this
static const double SAME_CLOCK_WITHIN_S = 2; // a server on another machine is nowhere near

// The time of reading is the finer one, but the server's bounds it. A thread that woke late takes
// the middle of the span in which the key must have come.
double key_time_s(double read_s, uint32_t server_ms, double server_tick_s) {
    double read_ms = floor(read_s * 1e3);
    uint32_t behind_ms = (uint32_t)(uint64_t)read_ms - server_ms; // right across its wrap, too
    double earliest_s = (read_ms - behind_ms) * 1e-3, span_s = 1e-3 + server_tick_s;
    double waited_s = read_s - earliest_s;
    bool late = waited_s > span_s + PROMPT_S && waited_s < SAME_CLOCK_WITHIN_S;
    return late ? earliest_s + span_s / 2 : read_s;
}
