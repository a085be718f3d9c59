#include "frame.glsl"

uniform vec3 high;

in vec3 at, local;
flat in vec3 normal;
out vec4 pixel;

const vec3 WALL = vec3(0.24, 0.13, 0.10), GLASS = vec3(0.05, 0.06, 0.07), SNOW = vec3(0.85);

// The share of a pixel that lies in the middle `width` of each unit of x.
float stripes(float x, float width) {
    float blur = max(fwidth(x), 1e-4);
    vec2 ends = x + vec2(-0.5, 0.5) * blur - (0.5 - 0.5 * width);
    vec2 sums = floor(ends) * width + min(fract(ends), width);
    return (sums.y - sums.x) / blur;
}

void main() {
    float window = stripes((local.x + local.y) / 3.0, 0.4) * stripes(local.z / 3.2, 0.4);
    vec3 color = mix(WALL, GLASS, window * step(3.0, high.z) * step(0.0, local.z));
    color = mix(color, SNOW, smoothstep(0.3, 0.15, high.z - local.z));
    int lamps = frame.lamp_count + frame.headlight_count;
    color *= sky_light(normal) + min(lamp_light(at, normal, 0, lamps), 20000.0);
    pixel = vec4(hazed(color, length(at)), 1.0);
}
