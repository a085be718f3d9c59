// Averages a pixel's samples. render/vehicle/sampler.c lays out their turned grid.
uniform sampler2D samples;
uniform vec2 tile_corner;
uniform vec2 lean; // in columns: at the tile's bottom edge, and for each row of pixels
uniform float m, j_origin;

layout(location = 0) out vec4 color;
layout(location = 1) out vec2 daylight_and_coverage;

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
    color = sum * per_n;
    daylight_and_coverage = vec2(sum.a, coverage) * per_n;
}
