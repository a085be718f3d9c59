// A lamp's face, by the exact share of each pixel that it covers, and the near scales of its bloom.
#include "lamp.glsl"

uniform vec3 headroom;

out vec4 color;

void main() {
    vec2 overlap = clamp(0.5 * size + 0.5 - abs(from_centre), 0.0, 1.0);
    vec2 falloff = max(1.0 - squared_radii_from_face(), 0.0);
    falloff *= falloff;
    // Each scale levels off near white, or at night it would be a disc with a hard edge.
    float strongest = frame.exposure * peak(bloom_flux);
    vec2 peaks = bloom_peaks / (1.0 + strongest * bloom_peaks * vec2(0.8, 1.6));
    vec3 bloom = bloom_flux * dot(falloff * falloff, peaks);
    // A display cannot brighten a saturated colour, so a glaring face pales, as it does on film.
    float glare = luminance(bloom_flux) * frame.exposure / (size.x * size.y);
    vec2 inward = max(1.0 - 4.0 * from_centre * from_centre / ((size + 1.0) * (size + 1.0)), 0.0);
    vec3 face = own_light + 0.5 * glare / (glare + 2.0) * inward.x * inward.y / frame.exposure;
    // It is clipped before it is shared out among pixels. Clipped after, its edges would crawl, and
    // a small face would be brighter across four pixels than within one.
    face = max(min(face, headroom - bloom), 0.0);
    color = vec4(face * (overlap.x * overlap.y) + bloom, 0.0);
}
