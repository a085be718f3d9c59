// The wide scales of a lamp's bloom, and its halo in fog.
#include "lamp.glsl"

uniform float halo_width_px;

out vec4 color;

void main() {
    vec2 falloff = 1.0 / (1.0 + squared_radii_from_face());
    float squared = dot(from_centre, from_centre);
    float core = halo_core * halo_core + 0.1 * dot(size, size);
    float halo = (1.0 - sqrt(squared / (squared + halo_width_px * halo_width_px))) *
                 inversesqrt(squared + core);
    vec3 glow = bloom_flux * dot(falloff * falloff, bloom_peaks) + own_light * halo;
    color = vec4(glow, 0.0);
}
