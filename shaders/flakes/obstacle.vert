// The twelve triangles of a box, with no vertex buffer.
#include "frame.glsl"

uniform mat4x3 site;
uniform vec3 low, high;

out vec3 at, local;
flat out vec3 normal;

const vec2 CORNERS[6] = vec2[](vec2(0, 0), vec2(1, 0), vec2(1, 1), vec2(0, 0), vec2(1, 1), vec2(0, 1));

void main() {
    int axis = gl_VertexID / 12;
    bool is_high = gl_VertexID / 6 % 2 == 1;
    vec2 corner = CORNERS[gl_VertexID % 6];
    vec3 share = is_high ? vec3(1.0, corner) : vec3(0.0, corner.yx);
    vec3 outward = vec3(is_high ? 1.0 : -1.0, 0.0, 0.0);
    for (int turn = 0; turn < axis; turn++) {
        share = share.zxy;
        outward = outward.zxy;
    }
    local = mix(low, high, share);
    at = site * vec4(local, 1.0);
    normal = mat3(site) * outward;
    gl_Position = clip_position(at);
}
