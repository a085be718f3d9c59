// One band of the screen, as a thread draws it and lays it over the cloud.
#pragma once

#include "snow/cloud.h"
#include "snow/marks.h"

typedef struct {
    Strip sharp, faint; // summed optical depths, for marks_draw
    Pixel *memory[2];
    Pixel *cloud_rows[2]; // the even and the odd row in use, as wide as `faint`
    Pixel *faint_rows[2]; // likewise, as wide as `sharp`
} ScreenBand;

// `width` must be a multiple of 4.
void band_open(ScreenBand *band, int width);
void band_close(ScreenBand *band);
// Moves it, empty, to the rows from `low`, a multiple of BAND_ROWS, up to `high`.
void band_begin(ScreenBand *band, int low, int high);
// Writes its rows of `halves`, which is the whole picture.
void band_resolve(ScreenBand *band, const Cloud *cloud, bool additive, uint16_t *halves);
