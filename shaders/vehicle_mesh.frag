// The colour in this frame's light, and the luminance by overcast day, which is never 0.
#include "frame.glsl"

uniform float cover;

out vec4 color;

// A see-through part takes only its share of a pixel's samples, which lie in N neighbouring columns.
bool misses_sample() {
    const int N = M * M + 1;
    ivec2 at = ivec2(gl_FragCoord.xy);
    int column = M * at.x + (N - 1) * at.y; // modulo N, as in render/gl/vehicle_lattice.h
    return float(7 * column % N) + 0.5 > cover * float(N);
}

#ifdef TEXTURED
in vec3 light, daylight;
in vec2 uv;
uniform sampler2D surface;

void main() {
    if (misses_sample()) discard;
    vec3 texel = texture(surface, uv).rgb;
    texel += max(DARKEST_REFLECTANCE - luminance(texel), 0.0);
    color = vec4(texel * light, luminance(texel * daylight));
}
#else
in vec4 shade;

void main() {
    if (misses_sample()) discard;
    color = shade;
}
#endif
