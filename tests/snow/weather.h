// A trial's air with no OpenGL, and every flake of it as plain numbers.
#pragma once

#include "assets/assets.h"
#include "snow/snow.h"
#include "support/scratch.h"

enum { WEATHER_WIDTH = 322, WEATHER_HEIGHT = 181 }; // neither fills a vector or a band

typedef struct {
    Vec3 at, velocity_mps; // in the world
    double diameter_m, opacity;
    double x_px, y_px, dx_px, dy_px;
    uint32_t name; // the same from frame to frame
} Flake;

typedef struct {
    FileSet *files;
    Assets *assets;
    Scratch scratch;
    SnowDef def;
    Snow *snow;
    Stage stage;
    Scene scene;
    Flake *flakes; // of the last frame, in order of name
    size_t count, capacity;
    int in_view;
} Weather;

// cmocka's group fixtures, which put a Weather in `state`.
int weather_set_up(void **state);
int weather_tear_down(void **state);
#define WEATHER_TEST(name)                                                                         \
    static void name##_in(Weather *weather);                                                       \
    static void name(void **state) {                                                               \
        name##_in(*state);                                                                         \
    }                                                                                              \
    static void name##_in(Weather *weather)

// Stages NAME=VALUE words on the straight road, which runs along x from the origin, in steady air.
__attribute__((format(printf, 3, 4))) void weather_stage(Weather *weather, int budget,
                                                         const char *format, ...);
const Flurry *weather_at(Weather *weather, double time_s);
// The flake with this one's name and size, or NULL.
const Flake *weather_find(const Weather *weather, const Flake *like);
// Takes the last frame's flakes away from it. Release them with free().
Flake *weather_take_flakes(Weather *weather);
