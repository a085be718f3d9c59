// Where the vehicle is sampled.
//
// An edge that crawls a pixel at a time is a looming cue, and upright edges are the ones that loom.
// A square grid of 16 samples a pixel has only 4 columns. Ours is turned, so that a pixel's side is
// M samples along and 1 across: its N = M^2 + 1 samples then lie in N columns and N rows, and hold
// an edge within 1 / 2N of a pixel.
//
//   sample (i, j) lies in column M i - j and row i + M j
//
// The columns also lean, by one in 8 rows of pixels. Neighbouring rows then round an edge
// differently, and its mean place is true to 1 / 16N of a pixel.
#pragma once

#include "world/view.h"

enum { M = 4, N = M * M + 1, LEAN_ROWS = 8 };
enum { LARGEST_SAMPLE_SIDE = 1024, LARGEST_TILE_PX = LARGEST_SAMPLE_SIDE / (M + 1) };

// A part of the vehicle's rectangle, whose samples fit a square.
typedef struct {
    PixelRect rect;
    int side;            // of that square
    double lean_columns; // at its bottom edge
    int j_origin;        // makes every j positive
} SampleTile;
