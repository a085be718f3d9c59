// The road's surface, for ground.frag. Across the road, metres run from the middle of the subject's
// lane toward its own side. `detail` is the centre line, both edges and the width of a lane.

uniform vec2 verge; // how far past the painted edge it starts, and the share of it under snow

const vec3 ASPHALT = vec3(0.115, 0.115, 0.12), PACKED_SNOW = vec3(0.6, 0.6, 0.61);
const vec3 YELLOW = vec3(0.78, 0.5, 0.04), WHITE = vec3(0.8);
const float HALF_LINE_M = 0.06;
const float DASH_M = 3.05, DASH_PERIOD_M = 12.2; // 10 ft in every 40
const float RUT_M = 0.88;                        // from the middle of a lane

// The share of a pixel, `size` wide, that a stripe covers at this distance from its middle.
float stripe(float from_middle, float half_width, float size, float per_size) {
    return clamp(half_width + 0.5 * size - abs(from_middle), 0.0, min(size, 2.0 * half_width)) *
           per_size;
}

Surface surface() {
    vec3 noise = texture(grain, place.xy * vec2(1.0 / 6.1, 1.0 / 61.0), BLUR).rgb;
    float across = place.x, lane_m = detail.w;
    vec2 size = fwidth(place.xy) + 1e-4;
    vec2 per_size = 1.0 / size;

    float in_lane = abs(across - lane_m * roundEven(across / lane_m));
    float rut = share(1.0 - 4.5 * (in_lane - RUT_M) * (in_lane - RUT_M));
    rut = mix(rut, 0.35, share(size.x * 2.0 - 0.3));
    float outside = max(across - detail.y, detail.z - across); // past the nearer painted edge
    float ragged = 0.5 * noise.r;
    float own = share((0.5 * lane_m + 0.65 - ragged - abs(across)) * min(2.5, per_size.x));
    float shoulder = share((outside + 0.1 - ragged) * 2.0);
    float cover = mix(mix(place.z, place.w, own) - 0.42 * rut, road_snow.z, shoulder);
    float snow = share(cover + (cover - noise.r) * 0.55);

    float dash_at = (fract(place.y / DASH_PERIOD_M) - 0.5) * DASH_PERIOD_M;
    float dash = mix(stripe(dash_at, 0.5 * DASH_M, size.y, per_size.y), DASH_M / DASH_PERIOD_M,
                     share(size.y * (2.0 / DASH_PERIOD_M) - 1.0));
    float edge = stripe(outside, HALF_LINE_M, size.x, per_size.x);
    float divider = stripe(in_lane - 0.5 * lane_m, HALF_LINE_M, size.x, per_size.x);
    float from_centre = across - detail.x;
    float centre = stripe(from_centre, HALF_LINE_M, size.x, per_size.x);
    divider *= step(1.5, min(abs(from_centre), -outside));

    vec3 color = ASPHALT * (noise.g * (2.0 - 0.4 * rut));
#ifdef WET
    color *= 1.0 - 0.55 * wetness;
#endif
    vec3 white = mix(PACKED_SNOW, SNOW, share(cover - 0.25 - 0.45 * noise.r));
    color = mix(color, white, snow);
    float worn = (0.55 + 0.7 * noise.g) * (1.0 - 0.72 * snow * snow);
    color = mix(color, WHITE, (edge + divider * dash) * worn);
    // Only a two-lane road allows passing.
    float solid = max(step(-0.5, outside), step(2.7 * lane_m, detail.y - detail.z));
    color = mix(color, YELLOW, centre * max(dash, solid) * worn);
    // The last pixel blends into the verge, which is another mesh.
    float past = share((outside - verge.x) * per_size.x + 1.0);
    color = mix(color, mix(soil_color(0.5, wetness), SNOW, verge.y), past);
    snow = max(snow, past);

    float pool = share((wetness * (0.25 + 0.75 * rut) - 0.2 - noise.b) * 1.7);
    return Surface(color, wetness * (1.0 - snow) * mix(0.4 + 0.7 * noise.g, 1.0, pool), pool);
}
