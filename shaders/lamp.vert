// A rectangle around a lamp's face and its near bloom, or over the whole screen for its glow.
#define VERTEX_STAGE
#include "lamp.glsl"

layout(location = 0) in vec4 place; // centre, depth, and the radius of the halo's core
layout(location = 1) in vec4 up_and_size;
layout(location = 2) in vec3 face_flux;
layout(location = 3) in vec3 sprite_bloom_flux;
layout(location = 4) in vec3 halo;

uniform sampler2D landscape_depth;

bool is_hidden() {
    vec2 pixel = clamp(place.xy, vec2(0.0), frame.size_px - 1.0);
    return texelFetch(landscape_depth, ivec2(pixel), 0).r < place.z;
}

// A kernel spread from a rectangle covers its area, a strip along each side, and the corners.
vec2 peaks(float line_integral, float plane_integral) {
    vec2 radii = bloom_radii_px;
    return bloom_shares / (size.x * size.y + line_integral * radii * (size.x + size.y) +
                           plane_integral * radii * radii);
}

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
    vec2 up = up_and_size.xy;
    mat2 screen_from_lamp = mat2(up.y, -up.x, up);
    halo_core = place.w;
    size = up_and_size.zw;
    bloom_flux = sprite_bloom_flux;
#ifdef WHOLE_SCREEN
    own_light = halo;
    bloom_peaks = peaks(PI / 2.0, PI);
    from_centre = ((0.5 + 0.5 * corner) * frame.size_px - place.xy) * screen_from_lamp;
    gl_Position = vec4(corner, 0.0, 1.0);
#else
    own_light = face_flux / (size.x * size.y);
    bloom_peaks = peaks(256.0 / 315.0, PI / 5.0);
    float reach = luminance(bloom_flux) > 0.0 ? bloom_radii_px.y : 0.0;
    from_centre = corner * (0.5 * size + reach + 1.0);
    vec2 pixel = place.xy + screen_from_lamp * from_centre;
    gl_Position = vec4(2.0 * pixel / frame.size_px - 1.0, 0.0, 1.0);
#endif
    if (is_hidden()) gl_Position = vec4(0.0, 0.0, 0.0, 1.0);
}
