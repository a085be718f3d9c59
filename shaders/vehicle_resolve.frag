// Averages a pixel's samples, whose turned grid render/vehicle/sampler.c lays out, and adds grime.
#include "vehicle_sight.glsl"

uniform sampler2D samples, grime_map;
uniform vec2 grime_low, grime_high;
uniform float crust_reflectance, upright_daylight;
uniform vec2 tile_corner;
uniform vec2 lean; // in columns: at the tile's bottom edge, and for each row of pixels
uniform float m, j_origin;

layout(location = 0) out vec4 color;
layout(location = 1) out vec2 daylight_and_coverage;

vec4 with_grime(vec4 sum, float coverage) {
    Sight sight = pixel_sight();
    vec2 uv = (sight.on_rear_face.xz - grime_low) / (grime_high - grime_low);
    vec2 grime = texture(grime_map, uv).rg * sight.from_behind;
    vec4 crust = vec4(rear_face_light(sight), upright_daylight) * (crust_reflectance * coverage);
    return mix(sum, crust, grime.g) * (1.0 - grime.r);
}

void main() {
    vec2 pixel = floor(gl_FragCoord.xy - tile_corner);
    float n = m * m + 1.0, per_n = 1.0 / n;
    float start = n * pixel.x + lean.x + lean.y * (pixel.y + 0.5);
    float first = floor(start), cut = start - first;

    vec4 sum = vec4(0.0);
    float coverage = 0.0;
    for (float k = 0.0; k <= n; k++) {
        // Each column has one sample in this row of pixels. The two at the ends are shared.
        float column = first + k;
        float i = pixel.y + ceil((m * column - 0.5) * per_n);
        vec4 value = texelFetch(samples, ivec2(i, m * i - column + j_origin), 0);
        float weight = k == 0.0 ? 1.0 - cut : k == n ? cut : 1.0;
        sum += weight * value;
        coverage += value.a > 0.0 ? weight : 0.0;
    }
    color = with_grime(sum, coverage) * per_n;
    daylight_and_coverage = vec2(color.a, coverage * per_n);
}
