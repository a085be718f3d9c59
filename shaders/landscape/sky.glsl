// What the sky and the bodies in it share.
#include "frame.glsl"

uniform sampler2D clouds; // where cloud comes last, its thickness, how much it faces the light
uniform float haze_depth_m, cloud_cover, cloud_pattern, overcast, twilight, darkness;
uniform vec3 toward_pole;

// The share of the sky's own light that comes through the haze.
float sky_clearness(vec3 toward) {
    return exp(-frame.extinction_per_m * haze_depth_m / max(toward.z, 1e-4));
}

// Where a line of sight meets the clouds, before the division by z. They turn with the sun, so that
// the sky is alike from every start.
vec3 cloud_place(vec3 toward) {
    vec2 north = normalize(toward_pole.xy);
    return vec3(0.13 * vec2(toward.x * north.y - toward.y * north.x, dot(toward.xy, north)),
                max(toward.z, 0.0) + 0.1);
}

vec3 cloud_at(vec3 place) {
    return mix(vec3(0.5), textureLod(clouds, place.xy / place.z, 0.0).rgb, cloud_pattern);
}

// The texture's red is spread evenly, so the mean over the sky is the cover.
float cloud_opacity(vec3 cloud) {
    float softness = 2.0 * clamp(min(cloud_cover, 1.0 - cloud_cover), 1e-4, 0.16);
    float patchy = 0.5 + (cloud_cover - mix(0.001, 0.999, cloud.r)) / softness;
    return clamp(mix(cloud_cover, patchy, cloud_pattern), 0.0, 1.0);
}
