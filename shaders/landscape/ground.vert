// The road (ROAD) and the land, which far off has no texture (PLAIN). FRINGE is the soft outline of
// either, and GLINT one lamp's reflection in a wet road. render/landscape/ground_batch.h describes
// the attributes.
#include "landscape/land.glsl"
#include "landscape/light.glsl"

layout(location = 0) in vec4 at_and_lux;
layout(location = 1) in vec4 normal_and_opacity;
layout(location = 2) in vec4 place_and_snow;
layout(location = 3) in vec4 features;

uniform float wetness, plain_from_m;
uniform vec2 cleared_m; // along the road: where the cleared lane starts to whiten, and is white
uniform vec3 road_snow; // the cover where no plow has been, behind one, and on the shoulder
uniform int light_index;

invariant gl_Position; // glints are drawn at the road's very depth

out vec4 light; // on a white surface, through the haze; then the share of the horizon's colour
out vec4 place; // then the snow's cover, and on the road that of the subject's lane
out vec4 detail;
#ifdef FRINGE
out float opacity;
#endif
#ifdef GLINT
out vec3 from_eye, up;
#elif defined(WET)
out float mirror;
#endif

void main() {
    vec3 at = at_and_lux.xyz, normal = normalize(normal_and_opacity.xyz);
    float distance_m = length(at), clear = clearness(distance_m), snow = place_and_snow.w;
    float grazing = clamp(-dot(at, normal) / distance_m, 0.0, 1.0);
    float sheen = 0.7 * exp(-grazing * 28.0); // any road has it at a glancing angle
    gl_Position = clip_position(at);

#ifdef ROAD
    float cleared = 1.0 - smoothstep(cleared_m.x, cleared_m.y, place_and_snow.y);
    float drift = 0.24 * (snow - 0.5);
    place = vec4(place_and_snow.xy, road_snow.x + drift,
                 mix(road_snow.x, road_snow.y, cleared) + drift);
    detail = features;
    float roughness = 0.1 * (1.0 - 0.6 * wetness);
#else
    sheen *= max(place_and_snow.z - 1.0, 0.0);
    float roughness = 0.08 + 0.14 * features.w;
    float textured = 1.0 - smoothstep(0.4, 1.0, distance_m / plain_from_m);
    // Far off, the texture blurs to its mean, and the edges of patches must soften with it.
    place = vec4(place_and_snow.xy, snow, textured * (1.0 + 3.0 * exp(-distance_m / 90.0)));
    float dimples = 0.3 + 2.5 * luminance(frame.sunlight) / (luminance(frame.sunlight) + 8.0);
    detail = vec4(features.xy, 1.0, dimples + 0.9 * features.w) * textured;
#endif

#ifdef GLINT
    vec3 travel;
    // A real street lamp throws most of its light along the road, unlike the scene's round beam.
    float thrown = light_index < frame.lamp_count ? 1.0 : 2.0;
    light = vec4(min(light_illuminance(light_index, at, travel) * (thrown * clear), 5000.0), 0.0);
    from_eye = at;
    up = normal;
#else
    vec3 lit = sky_light(normal) * (1.0 - sheen) +
               rough_lamp_light(at, normal, roughness, at_and_lux.w);
#ifndef ROAD
    lit *= mix(vec3(1.0), vec3(0.13, 0.155, 0.145), features.z);
#endif
    light = vec4(lit * clear, 1.0 - clear * (1.0 - sheen));
#ifdef PLAIN
    light.rgb = mix(soil_color(0.5, wetness), SNOW, snow) * light.rgb + frame.horizon * light.a;
#endif
#ifdef WET
    mirror = 0.02 + 0.98 * pow(1.0 - grazing, 5.0); // Schlick's Fresnel term for water
#endif
#endif
#ifdef FRINGE
    opacity = normal_and_opacity.w * (1.0 - smoothstep(0.3, 0.45, distance_m / reach_m));
#endif
}
