// Across the road, metres run from the middle of the subject's lane toward its own side.
#include "scenery/glint.glsl"

// The share of a pixel, `size` wide, that a stripe covers at this distance from its middle.
float stripe(float from_middle, float half_width, float size) {
    return clamp(half_width + 0.5 * size - abs(from_middle), 0.0, min(size, 2.0 * half_width)) / size;
}

// `outside` is how far the pixel is past the nearer painted edge.
vec3 painted(vec3 color, float in_lane, float outside, vec2 size, float worn) {
    float lane_m = detail.w, from_centre = place.x - detail.x;
    float dash_at = (fract(place.y / DASH_PERIOD_M) - 0.5) * DASH_PERIOD_M;
    float dash = mix(stripe(dash_at, 0.5 * DASH_M, size.y), DASH_M / DASH_PERIOD_M,
                     share(size.y * (2.0 / DASH_PERIOD_M) - 1.0));
    float divider = stripe(in_lane - 0.5 * lane_m, HALF_LINE_M, size.x) *
                    step(1.5, min(abs(from_centre), -outside));
    color = mix(color, vec3(WHITE_LINE_COLOR),
                (stripe(outside, HALF_LINE_M, size.x) + divider * dash) * worn);
    // Only a two-lane road allows passing.
    float solid = max(step(-0.5, outside), step(2.7 * lane_m, detail.y - detail.z));
    return mix(color, vec3(YELLOW_LINE_COLOR),
               stripe(from_centre, HALF_LINE_M, size.x) * max(dash, solid) * worn);
}

void main() {
#ifdef FRINGE
    vec3 noise = texture(image, place.xy / vec2(ROAD_TEXTURE_M), FRINGE_BLUR).rgb;
#else
    vec3 noise = texture(image, place.xy / vec2(ROAD_TEXTURE_M)).rgb;
#endif
    float across = place.x, lane_m = max(detail.w, 0.1);
    vec2 size = fwidth(place.xy) + 1e-4;

    // Wheels wear two ruts in each lane, which blur to their mean once a pixel is as wide.
    float in_lane = abs(across - lane_m * roundEven(across / lane_m));
    float rut = share(1.0 - 4.5 * (in_lane - RUT_M) * (in_lane - RUT_M));
    rut = mix(rut, 0.35, share(size.x * 2.0 - 0.3));
    // The cleared lane and the shoulder have ragged borders.
    float outside = max(across - detail.y, detail.z - across), ragged = 0.5 * noise.r;
    float own = share((0.5 * lane_m + 0.65 - ragged - abs(across)) * min(2.5, 1.0 / size.x));
    float shoulder = share((outside + 0.1 - ragged) * 2.0);
    float cover = mix(mix(place.z, place.w, own) - 0.42 * rut, shoulder_snow, shoulder);
    float snow = share(cover + (cover - noise.r) * 0.55);

    vec3 asphalt = vec3(ASPHALT_COLOR) * (noise.g * (2.0 - 0.4 * rut) * (1.0 - 0.55 * wetness));
    vec3 white = mix(vec3(PACKED_SNOW_COLOR), vec3(SNOW_COLOR), share(cover - 0.25 - 0.45 * noise.r));
    vec3 color = painted(mix(asphalt, white, snow), in_lane, outside, size,
                         (0.55 + 0.7 * noise.g) * (1.0 - 0.72 * snow * snow));
    // The last pixel blends into the verge, which is another mesh.
    float past = share((outside - verge_from_m) / size.x + 1.0);
    color = lit(mix(color, mix(soil_color(0.5), vec3(SNOW_COLOR), verge_snow), past));

    // Water pools in the ruts first. `gloss` is how much of the pixel it covers.
    float pool = share((wetness * (0.25 + 0.75 * rut) - 0.2 - noise.b) * 1.7);
    float gloss = wetness * (1.0 - max(snow, past)) * mix(0.4 + 0.7 * noise.g, 1.0, pool);
    color = mix(color, frame.horizon, more.z * gloss * mix(0.36, 0.75, pool));
#ifdef FRINGE
    pixel = vec4(color, 1.0) * share(more.w);
#else
    pixel = vec4(color + gloss * glints_light(pool), 1.0);
#endif
}
