// The marks that flakes leave on the screen: a thin streak, or for a wide flake a tumbling shape.
// shaders/flakes_mark.vert and .frag draw the same ones on the GPU.
#pragma once

#include <stddef.h>

#include "snow/kernels.h"
#include "snow/sprites.h"
#include "snow/stamp.h"

// The screen is drawn in bands that fit the cache. No streak is longer than STREAK_LIMIT_PX, so
// none touches more than two bands, or reaches further than that outside one.
enum { BAND_ROWS = 32, STREAK_LIMIT_PX = 28, STREAK_GUARD_PX = 32 };

// The marks of one sheaf, sorted by band.
typedef struct {
    int stamp_count;
    // Streaks grow from the front, and stamps from the back.
    union {
        struct Streak {
            float x, y, dx, dy;
            Pixel value; // summed over the whole streak
        } streaks[SHEAF_LIMIT];
        Stamp stamps[SHEAF_LIMIT];
    };
    // Where each run of streaks ends. Run 2n + 1 lies in band n, and run 2n crosses its lower edge.
    uint16_t run_ends[2 * (LIMIT_IMAGE_SIDE_PX / BAND_ROWS) + 2];
} Marks;

void marks_make(Marks *marks, const Sheaf *sheaf, const FlurrySetting *setting,
                const Sprites *sprites);
// The band needs STREAK_GUARD_PX of room on every side, which is left holding rubbish.
void marks_draw(const Marks *marks, const Strip *band);
