// Where a flake of a cluster is. snow/kernels/place.c explains each step.
#include "flakes/flurry.glsl"

// The instance is a Cluster.
layout(location = 0) in vec3 cluster_at;
layout(location = 1) in vec4 extent_and_roundness;
layout(location = 2) in vec4 velocity_and_wander;
layout(location = 3) in vec4 sizes_opacity_and_brightness;
layout(location = 4) in float hop_m;
layout(location = 5) in uint cluster_key;
layout(location = 6) in uint cluster_solids;

struct Motion {
    vec3 at, velocity;
    float fade;
};

uint hash(uint x) {
    x = (x ^ x >> 16) * 0x7feb352du;
    x = (x ^ x >> 15) * 0x846ca68bu;
    return x ^ x >> 16;
}

vec2 wave_slopes(uvec2 phase) {
    return 8.0 - 16.0 * abs(vec2(signed_unit(phase.x), signed_unit(phase.y)));
}

Motion drift(uint place, uint look) {
    uvec2 rate = 26000u + (uvec2(look, look >> 8) & 0xffffu);
    uvec2 phase = uvec2(look, look << 9) + rate * flurry.ticks;
    uvec2 ahead = phase + QUARTER_TURN;
    vec3 wander = vec3(wave(phase.x), wave(phase.y), 0.5 * (wave(ahead.x) + wave(ahead.y)));
    vec2 hertz = vec2(rate) / 65536.0;
    vec3 swerve = vec3(hertz * wave_slopes(phase), 0.5 * dot(hertz, wave_slopes(ahead)));
    vec3 first = vec3(signed_unit(place), signed_unit(place << 11), signed_unit(place << 22));
    vec3 second = vec3(signed_unit(look << 3), signed_unit(look << 13), signed_unit(look << 23));
    vec3 scatter = mix(first, second, 0.5 * extent_and_roundness.w) * extent_and_roundness.xyz;
    return Motion(cluster_at + scatter + wander * velocity_and_wander.w,
                  velocity_and_wander.xyz + swerve * velocity_and_wander.w, 1.0);
}

float height_above_ground(vec3 at) {
    float along = dot(at.xy, flurry.ground_slope_and_along.zw);
    return at.z - (dot(flurry.ground_height_and_bend, vec2(1.0, along * along)) +
                   dot(at.xy, flurry.ground_slope_and_along.xy));
}

void bounce_off_ground(inout Motion flake) {
    float sunk = -height_above_ground(flake.at), share = sunk / hop_m;
    if (sunk <= 0.0) return;
    flake.at.z += sunk * (1.0 + FLAKE_REBOUND * (1.0 - share));
    flake.velocity.z *= FLAKE_REBOUND * (2.0 * share - 1.0);
    flake.fade = 1.0 - share * share;
}

float least(vec3 v) {
    return min(v.x, min(v.y, v.z));
}

float most(vec3 v) {
    return max(v.x, max(v.y, v.z));
}

vec3 away_from_zero(vec3 v, float margin) {
    return mix(vec3(margin), v, greaterThan(abs(v), vec3(margin)));
}

mat3 axes_of(int solid) {
    return mat3(flurry.solids[solid].axes[0], flurry.solids[solid].axes[1],
                flurry.solids[solid].axes[2]);
}

void bounce_off_solid(int solid, inout Motion flake) {
    mat3 axes = axes_of(solid);
    vec3 speeds =
        away_from_zero((velocity_and_wander.xyz - flurry.solids[solid].velocity_mps) * axes, 1e-3);
    vec3 since_middle = (flake.at * axes + flurry.solids[solid].eye) / speeds;
    vec3 half_s = flurry.solids[solid].half_m / abs(speeds), entered = since_middle + half_s;
    float since_entry = least(entered), since_exit = most(since_middle - half_s);
    if (since_entry <= max(since_exit, 0.0)) return;
    if (since_exit >= 0.0) {
        flake.fade *= min(since_exit * most(abs(speeds)) / FLAKE_WAKE_M, 1.0);
        return;
    }
    flake.fade *= clamp(min(FLAKE_BOUNCE_S - since_entry, -4.0 * since_exit) / FLAKE_BOUNCE_S, 0.0, 1.0);
    vec3 push = axes * (-(1.0 + FLAKE_REBOUND) * speeds * vec3(equal(entered, vec3(since_entry))));
    flake.at += push * since_entry;
    flake.velocity += push;
}

bool is_hidden_by(int solid, vec3 at) {
    vec3 inverse = 1.0 / away_from_zero(at * axes_of(solid), 1e-6);
    vec3 middle = -flurry.solids[solid].eye * inverse;
    vec3 half_way = flurry.solids[solid].half_m * abs(inverse);
    return max(most(middle - half_way), 0.0) < min(least(middle + half_way), 1.0);
}

// A flake that does not show has no `fade` left.
Motion place_flake(uint place, uint look) {
    Motion flake = drift(place, look);
    bounce_off_ground(flake);
    flake.fade = max(flake.fade, 0.0);
    for (int i = 0; cluster_solids >> i != 0u; i++)
        if ((cluster_solids >> i & 1u) != 0u) bounce_off_solid(i, flake);
    if (cluster_solids != 0u && height_above_ground(flake.at) < -1e-3) flake.fade = 0.0;
    for (int i = 0; cluster_solids >> i != 0u; i++)
        if ((cluster_solids >> i & 1u) != 0u && is_hidden_by(i, flake.at)) flake.fade = 0.0;

    vec3 seen = flake.at * mat3(flurry.right, flurry.up, flurry.forward);
    vec2 edges = (0.5 * vec2(flurry.width_px, flurry.height_px) + 2.0) / flurry.focal_px;
    if (any(greaterThanEqual(abs(seen.xy), seen.z * edges + FLAKE_MARGIN_M))) flake.fade = 0.0;
    flake.fade *= clamp((seen.z - FLAKE_NEAREST_M) / (FLAKE_CLEAR_M - FLAKE_NEAREST_M), 0.0, 1.0);
    return flake;
}
