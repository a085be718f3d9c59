// A rectangle around a lamp's face and its near bloom, or over the whole screen for its glow.
#define VERTEX_STAGE
#include "lamp.glsl"

layout(location = 0) in vec4 place; // centre, the depth that hides it, and the halo's core
layout(location = 1) in vec4 sprite_up_and_size;
layout(location = 2) in vec4 sprite_face_and_pale;
layout(location = 3) in vec4 bloom_flux_and_reach;
layout(location = 4) in vec4 sprite_halo;
layout(location = 5) in vec4 sprite_bloom_peaks;

uniform sampler2D scenery_depth;
uniform float near_m;

bool is_hidden() {
    vec2 pixel = clamp(place.xy, vec2(0.0), frame.size_px - 1.0);
    return texelFetch(scenery_depth, ivec2(pixel), 0).r < 1.0 - near_m / place.z;
}

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
    centre_and_core = place;
    up_and_size = sprite_up_and_size;
    face_and_pale = sprite_face_and_pale;
    bloom_flux = bloom_flux_and_reach.rgb;
    halo = sprite_halo.rgb;
    bloom_peaks = sprite_bloom_peaks;
#ifndef WHOLE_SCREEN
    vec2 up = up_and_size.xy, offset = corner * (0.5 * up_and_size.zw + bloom_flux_and_reach.w);
    corner = 2.0 * (place.xy + mat2(up.y, -up.x, up) * offset) / frame.size_px - 1.0;
#endif
    gl_Position = vec4(is_hidden() ? vec2(0.0) : corner, 0.0, 1.0);
}
