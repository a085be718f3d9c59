#include "landscape/sky.glsl"

layout(location = 0) in vec4 star; // its direction, with z to the pole, and its brightness

flat out vec3 color;
flat out vec2 middle_px;

void main() {
    vec3 across = normalize(cross(toward_pole, frame.toward_sun));
    vec3 toward = mat3(cross(across, toward_pole), across, toward_pole) * star.xyz;
    float seen = darkness * sky_clearness(toward) * smoothstep(0.04, 0.12, toward.z) *
                 (1.0 - cloud_opacity(cloud_at(cloud_place(toward))));
    vec3 tint = mix(vec3(0.8, 0.95, 1.4), vec3(1.3, 0.95, 0.7), fract(star.x * 517.0));
    color = tint * (2.0 * star.w * seen);
    gl_Position = (frame.clip_from_world * vec4(toward, 0.0)).xyww;
    gl_Position.z *= 0.9999999;
    middle_px = (0.5 + 0.5 * gl_Position.xy / gl_Position.w) * frame.size_px;
    gl_PointSize = 5.0;
}
