// The faces of the vehicle's lamps, and the bloom and halo of those and of street lamps.
//
// Bloom starts from each lamp's known light, not from a blur of the picture. That is cheaper, does
// not shimmer as a lamp crosses pixels, and cannot touch the contrast of an unlit vehicle. Faces
// and near bloom are added to the scene. Wide bloom and halos are summed in a small image, the
// glow, which is added over the flakes. world/light/lamp_image.h has their shapes.
#pragma once

#include "render/prepare/setting.h"

// Lengths are pixels, and a flux is a luminance times an area in pixels.
typedef struct {
    float centre[2];
    float hidden_m;  // scenery nearer than this, at its centre, hides all of it
    float halo_core; // the square of its radius
    float up[2], size[2];
    vec3s face; // its luminance
    float pale; // the white that glare adds at the face's middle
    vec3s bloom_flux;
    float reach; // from the face's edge, of all that is added to the scene
    vec3s halo;
    float unused;
    float bloom_peaks[4]; // of each scale, for a unit of flux
} LampSprite;

_Static_assert(sizeof(LampSprite) == 6 * sizeof(vec4s), "shaders/lamp.vert reads six vec4");

typedef struct {
    int glow_width, glow_height;
    float bloom_radii_px[4], halo_width_px;
    // Of the frame:
    size_t count;
    LampSprite sprites[SCENE_LIGHT_LIMIT];
    vec3s headroom; // what a face can add to its backdrop before the display is at its white
    bool clipped;   // a lamp of the vehicle is too bright for the display
} LampSprites;

void lamp_sprites_init(LampSprites *lamps, const View *view);
// `flakes_depth` is the optical depth of the flakes that will be drawn over the faces.
void lamp_sprites_take(LampSprites *lamps, const Scene *scene, const View *view,
                       double flakes_depth);
