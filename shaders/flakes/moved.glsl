// Reads back, on the GPU, what move.vert wrote.
uniform samplerBuffer moved;

struct Flake {
    vec2 at_px, move_px;
    vec3 color;
    float area_px, width_px, depth_m; // a depth of 0 does not show
    uint look;
};

Flake moved_flake(int number) {
    vec4 place = texelFetch(moved, 3 * number), color = texelFetch(moved, 3 * number + 1);
    vec4 rest = texelFetch(moved, 3 * number + 2);
    return Flake(place.xy, place.zw, color.rgb, color.a, rest.x, rest.y, uint(rest.z));
}

const vec4 NOWHERE = vec4(2.0, 2.0, 2.0, 1.0);
