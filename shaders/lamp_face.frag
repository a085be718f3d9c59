// A lamp's face, by the exact share of each pixel that it covers, and the near scales of its bloom.
#include "lamp.glsl"

out vec4 color;

void main() {
    vec2 overlap = clamp(0.5 * size + 0.5 - abs(from_centre), 0.0, 1.0);
    vec2 falloff = max(1.0 - squared_radii_from_face(), 0.0);
    falloff *= falloff;
    vec3 bloom = bloom_flux * dot(falloff * falloff, bloom_peaks);
    // A display cannot brighten a saturated colour, so a glaring face pales, as it does on film.
    float glare = luminance(bloom_flux) * frame.exposure / (size.x * size.y);
    vec3 face = own_light + 0.3 * glare / (glare + 4.0) / frame.exposure;
    // The limit is far above white, and leaves a half float room for lamps that overlap.
    color = vec4(in_sight() * min(face * (overlap.x * overlap.y) + bloom, 8.0 / frame.exposure), 0.0);
}
