// The light and haze that the landscape's vertex shaders share.
#include "frame.glsl"

uniform float reach_m; // nothing is drawn past this
uniform vec3 street_color;

// It reaches 0 where drawing stops, so that nothing pops in there.
float fade(float distance_m) {
    return 1.0 - smoothstep(0.8 * reach_m, reach_m, distance_m);
}

float clearness(float distance_m) {
    return haze_transmittance(distance_m) * fade(distance_m);
}

// What the lamps add to a matt white surface. Street lamps come ready summed, as lux.
// A rough surface has facets that face a grazing beam and the driver behind it, which is why
// headlights show a road at all. `roughness` is the share of it that faces any lamp; from behind
// the headlights, the facets that show are the very ones that are lit.
vec3 rough_lamp_light(vec3 at, vec3 normal, float roughness, float street_lux) {
    vec3 sum = street_color * (street_lux / frame.horizon_cd_m2);
    for (int i = 0; i < frame.lamp_count + frame.headlight_count; i++) {
        vec3 travel;
        vec3 illuminance = light_illuminance(i, at, travel);
        float facing = i < frame.lamp_count ? roughness : 3.5 * roughness;
        sum += illuminance * max(mix(-dot(normal, travel), 1.0, facing), 0.0);
    }
    // Lit snow would clip, lose its hue and outshine the lamps, so it levels off at 0.7 of white.
    float shown = max(sum.r, max(sum.g, sum.b)) * frame.exposure / PI;
    return sum * inversesqrt(1.0 + 2.0 * shown * shown) / PI;
}
