// Places, lights and projects one flake. Nothing is drawn: the outputs are captured in a buffer.
#include "flakes/light.glsl"
#include "flakes/place.glsl"

uniform vec3 sky;

out vec4 place_and_move_px;
out vec4 color_and_area_px;
out vec4 width_depth_and_look; // all 0 for a flake that does not show

void main() {
    uint place = hash(cluster_key + uint(gl_VertexID) * 0x9e3779b9u), look = hash(place + 1u);
    Motion flake = place_flake(place, look);
    place_and_move_px = color_and_area_px = width_depth_and_look = vec4(0.0);
    if (flake.fade <= 0.0) return;

    mat3 axes = mat3(flurry.right, flurry.up, flurry.forward);
    vec3 seen = flake.at * axes, velocity = (flake.velocity - flurry.eye_velocity_mps) * axes;
    vec2 slope = seen.xy / seen.z;
    float px_per_m = flurry.focal_px / seen.z;
    place_and_move_px = vec4(slope * flurry.focal_px + 0.5 * frame.size_px,
                             (velocity.xy - slope * velocity.z) * (px_per_m * FLAKE_EXPOSURE_S));

    vec4 cluster = sizes_opacity_and_brightness;
    uint more = look * 0x9e3779b9u;
    float size = 0.5 + 0.5 * signed_unit(more), glint = 0.5 + 0.5 * signed_unit(more << 10);
    float width_px = (cluster.x + size * (0.6 + 0.4 * size) * cluster.y) * px_per_m;
    float brightness = (0.75 + 1.25 * (glint * glint) * (glint * glint)) *
                       clamp(0.7 - 6.0 * slope.y, 1.0, 1.3) * cluster.w;
    color_and_area_px = vec4(scattered_light(flake.at) + brightness * sky,
                             0.7854 * width_px * width_px * flake.fade * cluster.z);
    width_depth_and_look = vec4(width_px, seen.z, float(look >> 8), 0.0);
}
