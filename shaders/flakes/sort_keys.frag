// A key and a number for each flake. The farthest has the lowest key.
#include "flakes/moved.glsl"

uniform int count;

out vec2 item;

void main() {
    int number = int(gl_FragCoord.y) * SORT_ROW + int(gl_FragCoord.x);
    item = vec2(-moved_flake(min(number, count - 1)).depth_m, float(number));
}
