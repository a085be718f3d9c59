// A folder of frames: frame-00000.png onward, and frames.csv.
#pragma once

#include <stdint.h>

#include "base/buffer.h"
#include "render/renderer.h"

typedef struct {
    const char *folder;
    int width, height;
    size_t count;
    uint8_t *rgb;
    Buffer table;
} FrameFiles;

// Makes the folder, whose name must outlive the FrameFiles. The size is the renderer's.
bool frame_files_open(FrameFiles *files, const char *folder, int width, int height, Error *error);
// Saves what the renderer last drew. `gap_m` is NAN for a frame with no vehicle.
bool frame_files_add(FrameFiles *files, Renderer *renderer, double time_s, double gap_m,
                     Error *error);
// Writes frames.csv, and removes the later frames of a longer set that this one has replaced.
bool frame_files_finish(const FrameFiles *files, Error *error);
void frame_files_close(FrameFiles *files); // also after a failure

// `rgb` is width * height * 3 bytes, the top row first.
bool png_write(const char *path, const uint8_t *rgb, int width, int height, Error *error);
