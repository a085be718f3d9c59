// A square around the sun or the moon, large enough for its aureole.
#include "landscape/sky.glsl"

uniform float is_moon;

out vec2 place; // in radii of the disc; x points to the sun
out vec3 toward;

const float RADIUS_RAD = 0.0046, AUREOLE_RADII = 12.0;

void main() {
    vec3 middle = mix(frame.toward_sun, frame.toward_moon, is_moon);
    vec3 across = normalize(cross(middle, mix(toward_pole, frame.toward_sun, is_moon) + 1e-4));
    place = (vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0) * AUREOLE_RADII;
    toward = middle + RADIUS_RAD * (place.x * cross(across, middle) + place.y * across);
    gl_Position = (frame.clip_from_world * vec4(toward, 0.0)).xyww;
    gl_Position.z *= 0.9999999;
}
