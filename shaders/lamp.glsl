// What the stages that draw a lamp share. Lengths are pixels; world/light/lamp_image.h has the shapes.
#include "frame.glsl"

uniform vec2 bloom_radii_px, bloom_shares;

#ifdef VERTEX_STAGE
#define PASSED out
#else
#define PASSED in
#endif
noperspective PASSED vec2 from_centre; // along the lamp's own width and height
flat PASSED float halo_core;
flat PASSED vec2 size;
flat PASSED vec3 own_light; // the face's luminance, or the halo's strength
flat PASSED vec3 bloom_flux;
flat PASSED vec2 bloom_peaks; // of each scale, for a unit of flux

#ifndef VERTEX_STAGE
// Bloom spreads from the face's edge, so that a bar glows all along its length.
vec2 squared_radii_from_face() {
    vec2 outside = max(abs(from_centre) - 0.5 * size, 0.0);
    return dot(outside, outside) / (bloom_radii_px * bloom_radii_px);
}
#endif
