// Gives the vehicle its contrast (see Shading in world/vehicle/contrast.h), then its haze and its shadow.
#include "gamut.glsl"
#include "vehicle_sight.glsl"

uniform sampler2D colors, daylight_and_coverage, total;
uniform float mean_luminance, pattern, shadow_strength;
uniform float transmittance, ceiling;
uniform vec2 footprint_m;

out vec4 color; // premultiplied

// The share of the light that the vehicle keeps from the road. Places are the vehicle's own.
float shadow_along(vec3 eye, vec3 sight) {
    float depth_m = max(eye.z, 1e-3) / max(-sight.z, 1e-6);
    vec2 on_road = eye.xy + depth_m * sight.xy;
    // A pixel spans metres of road, and the edges are blurred by at least that, so none crawls.
    vec2 pixel_m = depth_m / frame.focal_px * vec2(1.0, depth_m / max(eye.z, 0.1));
    vec2 blur_m = max(vec2(0.45, 1.2), min(pixel_m, 0.5 * footprint_m));
    vec2 middle = vec2(0.0, 0.5 * footprint_m.y);
    vec2 inside_m = 0.5 * footprint_m + vec2(0.2, 0.6) - abs(on_road - middle);
    vec2 share = smoothstep(0.0, 1.0, inside_m / blur_m);
    return FULL_SHADOW * share.x * share.y * min(0.5 * footprint_m.y / pixel_m.y, 1.0) *
           step(0.0, eye.z);
}

// The vehicle's own lamps light it as if it were all in the plane of its rear face.
vec3 spill_on(vec3 reflectance, Sight sight) {
    vec3 at = (world_from_vehicle * vec4(sight.on_rear_face, 1.0)).xyz;
    // Its flux is the same at any standoff, and a spot narrower than a pixel would twinkle.
    float standoff_m = max(LAMP_STANDOFF_M, 2.0 * length(sight.eye) / frame.focal_px);
    vec3 spill = vec3(0.0);
    for (int i = 0; i < frame.lamp_count; i++) {
        vec3 offset = at - frame.lights[i].at;
        float inverse = inversesqrt(dot(offset, offset) + standoff_m * standoff_m);
        // A beam spills the same share of its flux as a lamp that shines every way.
        spill += frame.lights[i].power * (inverse * inverse * inverse) /
                 (1.0 + frame.lights[i].focus);
    }
    spill *= transmittance * reflectance * (LAMP_SPILL * standoff_m / PI) * sight.from_behind;
    // It levels off, or at night the body would be as bright as the lamps that light it.
    return spill / (1.0 + peak(spill) * frame.exposure / BRIGHTEST_SPILL);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec2 here = texelFetch(daylight_and_coverage, pixel, 0).xy;
    vec2 whole = texelFetch(total, ivec2(0), 0).xy;
    float coverage = min(here.y, 1.0);
    float daylight = max(here.x, 1e-12) / max(here.y, 1e-6);
    float mean_daylight = max(whole.x, 1e-12) / max(whole.y, 1e-6);
    float wanted = mean_luminance * (1.0 + pattern * (daylight / mean_daylight - 1.0));
    vec3 lit = texelFetch(colors, pixel, 0).rgb * (wanted / max(here.x, 1e-12));

    Sight sight = pixel_sight();
    vec3 seen = mix(frame.horizon, lit, transmittance);
    seen = desaturated_under(seen, frame.horizon * luminance(seen), ceiling);
    vec3 reflectance = min(lit * (wanted / max(luminance(lit), 1e-9)), 1.0);
    seen = min(seen + spill_on(reflectance, sight), 1e4);

    // A shadow takes the road's own light, and leaves the haze and the veil in front of it.
    float shadow = (1.0 - coverage) * shadow_strength * shadow_along(sight.eye, sight.along);
    color = vec4(coverage * seen + shadow * (1.0 - transmittance * (1.0 - frame.veil)) * frame.horizon,
                 coverage + shadow);
}
