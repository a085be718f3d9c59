// A lamp's face, by the exact share of each pixel that it covers, and the near scales of its bloom.
#include "lamp.glsl"

uniform vec3 headroom;

out vec4 color;

void main() {
    vec2 offset = from_centre(gl_FragCoord.xy), sides = up_and_size.zw + 1.0;
    vec2 overlap = clamp(0.5 * sides - abs(offset), 0.0, 1.0);
    vec2 falloff = max(1.0 - squared_radii_from_face(offset).xy, 0.0);
    falloff *= falloff;
    vec3 bloom = bloom_flux * dot(falloff * falloff, bloom_peaks.xy);

    vec2 inward = max(1.0 - 4.0 * offset * offset / (sides * sides), 0.0);
    vec3 face = face_and_pale.rgb + face_and_pale.a * inward.x * inward.y;
    // It is clipped before it is shared out among pixels. Clipped after, its edges would crawl, and
    // a small face would be brighter across four pixels than within one.
    face = max(min(face, headroom - bloom), 0.0);
    color = vec4(face * (overlap.x * overlap.y) + bloom, 0.0);
}
