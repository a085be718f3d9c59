// Lights the vehicle twice: as it is now, and by overcast day, where its contrast is defined.
#include "frame.glsl"

layout(location = 0) in vec3 part_at;
layout(location = 1) in vec3 part_normal;
layout(location = 2) in vec2 part_uv;

uniform vec4 clip_x, clip_y, clip_z, clip_w;
uniform mat4x3 vehicle_from_part, world_from_vehicle;
uniform vec3 overcast_up, overcast_down;
uniform vec3 reflectance;
uniform float darkest_reflectance, retroreflective;

#ifdef TEXTURED
out vec3 light, daylight;
out vec2 uv;
#else
out vec4 shade;
#endif

// Sheeting dulled by road dirt, in cd/m2 for each lux and each unit of reflectance.
const float TAPE_RETURN = 60.0;
const float BRIGHTEST_TAPE = 0.55; // of the display's white, so that lamps outshine it

// Tape is far brighter than the display, and averaging such light would fatten its edges.
vec3 tape_light(vec3 at, vec3 normal) {
    int first = frame.lamp_count;
    vec3 shine = lamp_light(at, normal, first, first + frame.headlight_count) * (PI * TAPE_RETURN);
    vec3 shown = reflectance * shine * frame.exposure * haze_transmittance(length(at));
    return shine / (1.0 + peak(shown) / BRIGHTEST_TAPE);
}

void main() {
    vec4 local = vec4(vehicle_from_part * vec4(part_at, 1.0), 1.0);
    gl_Position = vec4(dot(clip_x, local), dot(clip_y, local), dot(clip_z, local),
                       dot(clip_w, local));

    vec3 at = world_from_vehicle * local;
    vec3 normal = mat3(world_from_vehicle) * (mat3(vehicle_from_part) * part_normal);
    vec3 now = sky_light(normal) + lamp_light(at, normal, frame.lamp_count, frame.light_count);
    if (retroreflective > 0.0) now += tape_light(at, normal);
    vec3 by_day = mix(overcast_down, overcast_up, 0.5 + 0.5 * normal.z);
    vec3 color = reflectance + max(darkest_reflectance - luminance(reflectance), 0.0);
#ifdef TEXTURED
    light = color * now;
    daylight = color * by_day;
    uv = part_uv;
#else
    shade = vec4(color * now, luminance(color * by_day));
#endif
}
