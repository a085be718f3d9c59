// All that the air carries (snow, rain, the plume), as one layer to lay over the scene.
#pragma once

#include "render/gl.h"
#include "render/renderer.h"

typedef struct Flakes Flakes;

typedef struct {
    int width, height;
    double focal_px;
    int budget; // flakes inside the view
    Backend backend;
    bool air_only; // no ground, vehicle or plume, for snow over another program
} FlakesDef;

// Needs a current OpenGL context.
Flakes *flakes_create(const FlakesDef *def, Error *error);
void flakes_destroy(Flakes *flakes);
const char *flakes_backend_name(const Flakes *flakes); // "gl" or "cpu"
bool flakes_prepare(Flakes *flakes, const Stage *stage, Error *error);

// Starts the frame's work on other threads. Call it before the other passes, and flakes_end after.
void flakes_begin(Flakes *flakes, const Scene *scene);
// The wind field's obstacles, into the bound target and its depth, between the two.
void flakes_draw_obstacles(Flakes *flakes);

// An image of the view's size, to be used as scene * (1 - a) + rgb. It is a texture, or half floats
// in memory from the bottom row up, or neither when the air is empty.
typedef struct {
    GLuint texture;
    const uint16_t *halves;
    int row_length; // in pixels, a multiple of 4
} FlakeLayer;

// It is a texture unless `memory_will_do`. It may bind another framebuffer.
FlakeLayer flakes_end(Flakes *flakes, bool memory_will_do);
// Of the last frame. On the gl back end it waits for that frame.
int flakes_in_view(const Flakes *flakes);

// The optical depth that the drawn flakes supply in front of the vehicle, at this distance. Its
// haze is the rest of the visibility. The plume comes on top and is not counted.
double flakes_optical_depth(const Flakes *flakes, double distance_m);

// Nearly the same, for scenery: extinction_per_m * min(distance, range_m).
typedef struct {
    double extinction_per_m, range_m;
} DrawnHaze;

DrawnHaze flakes_drawn_haze(const Flakes *flakes);
