// Snow too fine to show as flakes: soft puffs, drawn on a coarse grid for both back ends.
#pragma once

#include "snow/kernels.h"
#include "snow/sprites.h"
#include "snow/stamp.h"

enum { CLOUD_LEVELS = 4, PUFF_LIMIT = 1024 };

typedef struct {
    Vec3 at;                   // in the world
    double radius_m, height_m; // half its width and half its height
    double above_ground_m;
    double turn_rad, brightness;
    double area_m2; // its optical depth, summed over its face
    double hidden;  // 1 where the vehicle is in front of it
    unsigned shape;
} Puff;

typedef struct {
    int cell_px; // of levels[0], and even; each level after it is half as fine
    Strip levels[CLOUD_LEVELS];
    Puff puffs[PUFF_LIMIT];
    int puff_count;
    bool is_empty; // after cloud_draw
    const Sprites *sprites;
    Kernels kernels;
    FlakeBatch batch;
} Cloud;

Cloud *cloud_create(const View *view, const Sprites *sprites, Kernels kernels);
void cloud_destroy(Cloud *cloud);

// The puffs in front of a point: their optical depth, and its sum weighted by their brightness.
typedef struct {
    double depth, light;
} Veil;

enum { VEIL_LIMIT = 64 };

// For at most VEIL_LIMIT points of the world.
void cloud_veils_at(const Cloud *cloud, const View *view, const Vec3 *points, int count,
                    Veil *veils);
// What the cloud lets through at an optical depth.
double cloud_transmittance(double depth);

enum { GLOW_STEPS = 12 };

// The falling snow that is not drawn, as optical depths of shells about the eye.
typedef struct {
    double distance_m[GLOW_STEPS], depth[GLOW_STEPS];
} Glow;

// Leaves levels[0] holding premultiplied colour and opacity, with the puffs lit by every light and
// the glow by the headlights. `vehicle` is the solid that hides puffs, or NULL.
void cloud_draw(Cloud *cloud, const Flurry *flurry, const Glow *glow, const Solid *vehicle);
