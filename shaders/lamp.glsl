// What the stages that draw a lamp share: a LampSprite, from render/prepare/lamps.h.
#include "frame.glsl"

uniform vec4 bloom_radii_px;

#ifdef VERTEX_STAGE
#define PASSED out
#else
#define PASSED in
#endif
flat PASSED vec4 centre_and_core, up_and_size, face_and_pale, bloom_peaks;
flat PASSED vec3 bloom_flux, halo;

#ifndef VERTEX_STAGE
// Along the lamp's own width and height.
vec2 from_centre(vec2 pixel) {
    return (pixel - centre_and_core.xy) * mat2(up_and_size.y, -up_and_size.x, up_and_size.xy);
}

// Bloom spreads from the face's edge, so that a bar glows all along its length.
vec4 squared_radii_from_face(vec2 offset) {
    vec2 outside = max(abs(offset) - 0.5 * up_and_size.zw, 0.0);
    return dot(outside, outside) / (bloom_radii_px * bloom_radii_px);
}
#endif
