// The vehicle in one frame: where it lies on the screen, and how it is shaded to have its contrast.
//
// A back end samples it many times finer than the screen, lit both as it is now and by overcast
// day. It takes the mean daylight afresh from each frame's own pixels. The contrast then holds for
// any model and paint, near or far, and as a bend brings the vehicle's side into view.
#pragma once

#include "render/prepare/setting.h"
#include "world/vehicle/contrast.h"

typedef struct {
    mat4s vehicle_from_part; // once its wheel has rolled and steered
    vec3s reflectance;       // no darker than DARKEST_REFLECTANCE
    bool shines;             // in the headlights
} PartLook;

enum { VEHICLE_SLICE_COUNT = 12 };

// It starts as {0}.
typedef struct {
    // Of the trial:
    const Vehicle *vehicle;
    const RearView *rear_view;
    uint32_t *indices; // the vehicle's, with each part's triangles from the rear forward
    PartLook *parts;
    vec3s overcast_up, overcast_down;
    float upright_daylight; // the luminance of a matt white wall under that sky
    float ceiling;          // past which a colour pales
    struct {
        Vec3 low, high;
    } slices[VEHICLE_SLICE_COUNT]; // boxes along its length, which fit its picture better than one
    // Of the frame:
    PixelRect rect; // holds it and its shadow; of no width when neither shows
    double nearest_m, farthest_m;
    double tested_m; // scenery nearer than this hides it
    Pose pose;       // measured from the eye
    Shading shading;
    float transmittance; // of the haze in front of it
} VehicleImage;

void vehicle_image_prepare(VehicleImage *image, const Stage *stage);
void vehicle_image_take(VehicleImage *image, const Scene *scene, const View *view,
                        double transmittance);
void vehicle_image_release(VehicleImage *image);
