// Finds out how a window's swaps can be timed, and times them.
#pragma once

#include "platform/desktop.h"
#include "platform/refresh.h"

typedef struct {
    Window *window;
    bool realtime;
    FlipClock *flip_clock; // NULL where there is none to believe
    Refresh refresh;
    OnsetQuality quality;
} SwapTiming;

// Shows black while it measures.
SwapTiming swap_timing_measure(Window *window);
void swap_timing_release(SwapTiming *timing);
// Swaps a prepared frame, and waits until it is on the screen.
Flip swap_timing_swap(const SwapTiming *timing);
