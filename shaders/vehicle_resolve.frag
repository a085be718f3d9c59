// Averages a pixel's samples, whose turned grid render/gl/vehicle_lattice.h lays out, and adds grime.
#include "vehicle_sight.glsl"

uniform sampler2D samples, grime_map;
uniform vec2 grime_low, grime_high;
uniform float upright_daylight;
uniform vec2 tile_corner;
uniform vec2 lean; // in columns: at the tile's bottom edge, and for each row of pixels
uniform float j_origin;

const int N = M * M + 1;

layout(location = 0) out vec4 color;
layout(location = 1) out vec2 daylight_and_coverage;

// The luminance of matt white on the rear face, without the vehicle's own lamps.
vec3 rear_face_light(Sight sight) {
    vec3 back = -world_from_vehicle[1].xyz;
    vec3 at = (world_from_vehicle * vec4(sight.on_rear_face, 1.0)).xyz;
    return sky_light(back) + lamp_light(at, back, frame.lamp_count, frame.light_count);
}

vec4 with_grime(vec4 sum, float coverage) {
    Sight sight = pixel_sight();
    vec2 uv = (sight.on_rear_face.xz - grime_low) / (grime_high - grime_low);
    vec2 grime = texture(grime_map, uv).rg * sight.from_behind;
    vec4 crust = vec4(rear_face_light(sight), upright_daylight) * (CRUST_REFLECTANCE * coverage);
    return mix(sum, crust, grime.g) * (1.0 - grime.r);
}

void main() {
    vec2 pixel = floor(gl_FragCoord.xy - tile_corner);
    const float m = float(M), n = float(N), per_n = 1.0 / n;
    float start = n * pixel.x + lean.x + lean.y * (pixel.y + 0.5);
    float first = floor(start), cut = start - first;

    vec4 sum = vec4(0.0);
    float coverage = 0.0;
    for (int k = 0; k <= N; k++) {
        // Each column has one sample in this row of pixels. The two at the ends are shared.
        float column = first + float(k);
        float i = pixel.y + ceil((m * column - 0.5) * per_n);
        vec4 value = texelFetch(samples, ivec2(i, m * i - column + j_origin), 0);
        float weight = k == 0 ? 1.0 - cut : k == N ? cut : 1.0;
        sum += weight * value;
        coverage += value.a > 0.0 ? weight : 0.0;
    }
    color = with_grime(sum, coverage) * per_n;
    daylight_and_coverage = vec2(color.a, coverage * per_n);
}
