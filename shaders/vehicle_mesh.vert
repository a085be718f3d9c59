// Lights the vehicle twice: as it is now, and by overcast day, where its contrast is defined.
#include "frame.glsl"

layout(location = 0) in vec3 part_at;
layout(location = 1) in vec3 part_normal;
layout(location = 2) in vec2 part_uv;

uniform mat4 clip_from_vehicle, vehicle_from_part, world_from_vehicle;
uniform vec3 overcast_up, overcast_down;
uniform vec3 reflectance;
uniform float retroreflective;

#ifdef TEXTURED
out vec3 light, daylight;
out vec2 uv;
#else
out vec4 shade;
#endif

// Tape is far brighter than the display, and averaging such light would fatten its edges.
vec3 tape_light(vec3 at, vec3 normal) {
    int first = frame.lamp_count;
    vec3 shine = lamp_light(at, normal, first, first + frame.headlight_count) * (PI * TAPE_RETURN);
    vec3 shown = reflectance * shine * frame.exposure * haze_transmittance(length(at));
    return shine / (1.0 + peak(shown) / BRIGHTEST_TAPE);
}

void main() {
    vec4 local = vehicle_from_part * vec4(part_at, 1.0);
    gl_Position = clip_from_vehicle * local;

    vec3 at = (world_from_vehicle * local).xyz;
    vec3 normal = mat3(world_from_vehicle) * (mat3(vehicle_from_part) * part_normal);
    vec3 now = sky_light(normal) + lamp_light(at, normal, frame.lamp_count, frame.light_count);
    if (retroreflective > 0.0) now += tape_light(at, normal);
    vec3 by_day = mix(overcast_down, overcast_up, 0.5 + 0.5 * normal.z);
#ifdef TEXTURED
    light = reflectance * now;
    daylight = reflectance * by_day;
    uv = part_uv;
#else
    shade = vec4(reflectance * now, luminance(reflectance * by_day));
#endif
}
