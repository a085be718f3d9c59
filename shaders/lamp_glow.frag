// The wide scales of a lamp's bloom, and its halo in fog.
#include "lamp.glsl"

uniform float halo_width_px;
uniform vec2 texel_px;

out vec4 color;

void main() {
    vec2 offset = from_centre(gl_FragCoord.xy * texel_px);
    vec2 falloff = 1.0 / (1.0 + squared_radii_from_face(offset).zw);
    float squared = dot(offset, offset);
    float shape = (1.0 - sqrt(squared / (squared + halo_width_px * halo_width_px))) *
                  inversesqrt(squared + centre_and_core.w);
    color = vec4(bloom_flux * dot(falloff * falloff, bloom_peaks.zw) + halo * shape, 0.0);
}
