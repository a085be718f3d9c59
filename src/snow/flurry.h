// One frame's flakes, as both back ends take them: clusters, each of which a hash expands into the
// same number of flakes. Places are metres from the eye, along the world's axes.
//
// shaders/flakes/flurry.glsl and place.glsl repeat these layouts.
#pragma once

#include <stdint.h>

#include "snow/lighting.h"
#include "world/scene.h"
#include "world/view.h"
#include "world/weather/wind_field.h"

#define FLAKE_EXPOSURE_S 0.008F
// Flakes fade between these depths, as they would meet the bonnet and the windscreen.
#define FLAKE_NEAREST_M 1.2F
#define FLAKE_CLEAR_M 2.2F
// Behind a solid, the air has its flakes back after this distance.
#define FLAKE_WAKE_M 1.5F
// A flake leaves what it hits at this share of its speed, and has faded after this long.
#define FLAKE_REBOUND 0.3F
#define FLAKE_BOUNCE_S 0.3F
// A flake whose centre is this far outside the view may still streak into it.
#define FLAKE_MARGIN_M 0.06F

#define SOLID_LIMIT 16
_Static_assert(SOLID_LIMIT == OBSTACLE_LIMIT + 1, "the vehicle is a solid too");

enum { CLUSTER_SIZE_LIMIT = 512 };

typedef struct {
    float at[3];
    uint32_t key;
    float extent_m[3]; // half its size
    float roundness;   // 0 fills the box evenly, and 1 thins toward its sides
    float velocity_mps[3];
    float wander_m;
    float smallest_m, size_span_m; // diameters
    float opacity, brightness;
    float hop_m;     // a flake bounces for as long as it would take to sink this far
    uint32_t solids; // a bit for each one that its flakes may hit or be hidden by
    float padding[2];
} Cluster;

typedef struct {
    float axes[3][4]; // unit vectors
    float eye[4];     // from its middle, along its axes
    float half_m[4];
    float velocity_mps[4];
} Solid;

// The ground is at z = height_m + slope . xy + bend_per_m * (along . xy)^2.
typedef struct {
    float slope[2], along[2];
    float height_m, bend_per_m, padding[2];
} Ground;

typedef struct {
    float right[3], width_px;
    float up[3], height_px;
    float forward[3], focal_px;
    float eye_velocity_mps[3], exposure;
    uint32_t ticks; // of 1/65536 s; it wraps, as do the phases made from it
    int32_t cluster_size, padding[2];
    Ground ground;
    Solid solids[SOLID_LIMIT];
} FlurrySetting;

typedef struct {
    FlurrySetting setting;
    Lighting lighting;
    View view;
    int solid_count;
    float view_planes[4][3]; // the normals of the view's sides, pointing in
    Cluster *clusters;
    size_t cluster_count, cluster_capacity;
} Flurry;

// Empties it, and takes the view, the lights and a ground far below from the scene.
void flurry_begin(Flurry *flurry, const Scene *scene, const View *view, int cluster_size);
void flurry_follow_road(Flurry *flurry, const Scene *scene);
void flurry_add_solid(Flurry *flurry, const Pose *pose, Box box, Vec3 velocity_mps);
// `at` is from the eye.
double flurry_height_above_ground(const Flurry *flurry, Vec3 at);
// Whether flakes of a box about `at` could show.
bool flurry_may_show(const Flurry *flurry, Vec3 at, Vec3 extent_m);

typedef struct {
    Vec3 at, extent_m, velocity_mps; // `at` is from the eye
    uint32_t key;
    bool round;
    double wander_m, hop_m;
    double smallest_m, size_span_m, opacity, brightness;
} ClusterDef;

// One that cannot show is left out.
void flurry_add(Flurry *flurry, const ClusterDef *def);
// The mean cross-section of a cluster's flakes at an opacity of 1.
double flurry_mean_area_m2(double smallest_m, double size_span_m);

static inline uint32_t flurry_hash(uint32_t x) {
    x = (x ^ x >> 16) * 0x7feb352dU;
    x = (x ^ x >> 15) * 0x846ca68bU;
    return x ^ x >> 16;
}

static inline uint32_t flurry_key(uint32_t parent, int64_t child) {
    return flurry_hash(parent + (uint32_t)child * 0x9e3779b9U);
}

// The next of a stream of numbers in [0, 1) that the key starts.
static inline double flurry_draw(uint32_t *key) {
    *key = flurry_key(*key, 1);
    return *key * 0x1p-32;
}
