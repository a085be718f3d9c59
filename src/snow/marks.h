// The marks that flakes leave on the screen: a tumbling shape, a thin streak, or a faint streak,
// which is soft enough to draw at half the resolution. Both back ends draw these.
#pragma once

#include "base/limits.h"

// A flake shows its shape when it is this wide, and more so for each pixel of its streak.
#define SHAPE_PX 1.6F
#define SHAPE_PER_STREAK_PX 0.09F
// A shape's square is this much wider than its flake, and the sprite fills this share of it.
#define SHAPE_ROOM 1.6F
#define SHAPE_FILL 0.42F
// A streak is faint when it changes its pixels by less than this share of the display's white.
#define FAINT_SHARE 0.035F
#define FAINT_SOFTNESS_PX 2.5F // what drawing at half the resolution and widening again comes to
// The optical depth that stops a share of the light, over that share: the series of -ln(1 - c) / c.
#define DEPTH_PER_COVER(c) (1 + (c) * (0.5F + (c)*0.6F))

// The screen is drawn in bands that fit the cache. No streak is longer than STREAK_LIMIT_PX, so
// none touches more than two bands, or reaches further than STREAK_GUARD_PX outside one.
#define STREAK_LIMIT_PX 26
enum { BAND_ROWS = 32, STREAK_GUARD_PX = 32 };

// Streaks are sorted into runs. Run 2n + 1 lies in band n, and run 2n crosses its lower edge.
static inline int marks_run_count(int height_px) {
    return 2 * ((height_px + BAND_ROWS - 1) / BAND_ROWS) + 1;
}

// From BIN_STREAKS there is a bin for each run, and then one for each run of faint streaks.
enum { BIN_UNSEEN, BIN_SHAPES, BIN_STREAKS };
enum { BIN_LIMIT = BIN_STREAKS + 2 * (2 * LIMIT_IMAGE_SIDE_PX / BAND_ROWS + 1) };
