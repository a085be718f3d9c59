// Two triangles for each flake's mark. render/cpu/flake_marks.c and snow/kernels/project.c explain the marks.
#include "flakes/flurry.glsl"
#include "flakes/moved.glsl"

#ifdef SORTED
uniform sampler2D order; // from render/gl/sort.h
#endif

out vec2 place;      // in the sprite, or in pixels along the streak and across it
flat out vec4 value; // colour and optical depth
flat out vec3 form;  // the sprite, or -1 and a streak's half length and softness in pixels

const vec2 CORNERS[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1));

// Each returns the corner's offset from the flake's centre.
vec2 shape(Flake flake, vec2 corner) {
    uint spin = (flake.look << 8) + ((flake.look & 0x3ffffu) - 0x20000u) * flurry.ticks;
    uint tip = (flake.look << 14) + (0x8000u + (flake.look >> 8)) * flurry.ticks;
    float radius = 0.5 * SHAPE_ROOM * flake.width_px + 0.4, moved_px = length(flake.move_px) + 1e-3;
    float drawn = 0.7 * min(moved_px, 0.08 * flurry.focal_px) / radius;
    vec2 stretch = flake.move_px * ((sqrt(1.0 + drawn * drawn) - 1.0) / (moved_px * moved_px));
    vec2 a = radius * vec2(wave(spin + QUARTER_TURN), wave(spin));
    vec2 b = vec2(-a.y, a.x) * (0.85 + 0.15 * wave(tip));
    a += stretch * dot(a, flake.move_px);
    b += stretch * dot(b, flake.move_px);
    float square_px = 4.0 * abs(a.x * b.y - a.y * b.x);
    float cover = min(flake.area_px / (SHAPE_FILL * square_px), 1.0);
    place = 0.5 + 0.5 * corner;
    value = vec4(flake.color, flake.area_px * DEPTH_PER_COVER(cover) / square_px);
    form = vec3(float(flake.look >> 21), 0.0, 0.0);
    return corner.x * a + corner.y * b;
}

vec2 streak(Flake flake, vec2 corner, float length_px, float drawn_px) {
    float cover = min(flake.area_px / (1.5 * drawn_px + 0.75), 1.0);
    float shown = max(flake.color.r, max(flake.color.g, flake.color.b)) * flurry.exposure;
    float softness = cover * max(shown, 0.5) < FAINT_SHARE ? FAINT_SOFTNESS_PX : 1.0;
    bool is_steep = abs(flake.move_px.y) > abs(flake.move_px.x);
    float slope = flake.move_px.x * flake.move_px.y / (length_px * length_px);
    place = corner * vec2(0.5 * (drawn_px + softness), softness);
    value = vec4(flake.color, flake.area_px * DEPTH_PER_COVER(cover) / drawn_px);
    form = vec3(-1.0, 0.5 * drawn_px, softness);
    vec2 offset = vec2(place.x, place.y + slope * place.x);
    return is_steep ? offset.yx : offset;
}

void main() {
    int number = gl_VertexID / 6;
#ifdef SORTED
    number = int(texelFetch(order, ivec2(number % SORT_ROW, number / SORT_ROW), 0).y);
#endif
    Flake flake = moved_flake(number);
    vec2 corner = CORNERS[gl_VertexID % 6], size_px = vec2(flurry.width_px, flurry.height_px);
    float length_px = max(max(abs(flake.move_px.x), abs(flake.move_px.y)), 1.0);
    float drawn_px = min(length_px, float(STREAK_LIMIT_PX));
    vec2 offset = flake.width_px > SHAPE_PX + SHAPE_PER_STREAK_PX * drawn_px
                      ? shape(flake, corner)
                      : streak(flake, corner, length_px, drawn_px);
    gl_Position =
        flake.depth_m > 0.0 ? vec4(2.0 * (flake.at_px + offset) / size_px - 1.0, 0.0, 1.0) : NOWHERE;
}
