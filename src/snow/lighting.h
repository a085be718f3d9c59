// The scene's lights, as flakes take them. Places are metres from the eye.
#pragma once

#include "world/scene.h"

// Two Henyey-Greenstein lobes, one forward and one back.
#define FLAKE_ASYMMETRY 0.67F
#define FLAKE_BACK_SHARE 0.25F
// Past about this share of the display's white, the light that snow scatters grows only as its
// square root. It would otherwise clip, lose its colour and outshine the lamps.
#define FLAKE_KNEE 0.35F

typedef struct {
    float at[3], focus;
    float aim[3];
    float power[3]; // colour * candela / horizon_cd_m2
} FlakeLight;

// Lights with one beam, close together. From far enough off they act as one.
typedef struct {
    int first, count;
    FlakeLight merged;
    float near_m2; // the square of the distance within which they do not
} LightGroup;

typedef struct {
    FlakeLight lights[SCENE_LIGHT_LIMIT]; // only those that are lit
    LightGroup groups[SCENE_LIGHT_LIMIT];
    int group_count;
    int headlights; // their group, or -1
    float sky[3];   // what unlit snow sends back, of luminance 1
    float extinction_per_m;
    float per_knee; // the exposure over FLAKE_KNEE
} Lighting;

void lighting_take(Lighting *lighting, const Scene *scene);
