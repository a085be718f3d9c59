// One point for each flake whose centre is on the screen, for an occlusion query to count.
#include "flakes/flurry.glsl"
#include "flakes/moved.glsl"

void main() {
    Flake flake = moved_flake(gl_VertexID);
    vec2 size_px = vec2(flurry.width_px, flurry.height_px), pixel = floor(flake.at_px);
    bool shows = flake.depth_m > 0.0 && pixel == clamp(pixel, vec2(0.0), size_px - 1.0);
    gl_Position = shows ? vec4(2.0 * (pixel + 0.5) / size_px - 1.0, 0.0, 1.0) : NOWHERE;
}
