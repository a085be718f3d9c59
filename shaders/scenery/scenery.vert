// The scenery comes ready lit. render/prepare/scenery.h says what each material's values hold.
#include "frame.glsl"

layout(location = 0) in vec3 at;
layout(location = 1) in vec4 vertex_light;
layout(location = 2) in vec4 vertex_place;
layout(location = 3) in vec4 vertex_detail;
layout(location = 4) in vec4 vertex_more;

out vec4 light, place, detail, more;

void main() {
    gl_Position = frame.clip_from_world * vec4(at, 1.0);
    light = vertex_light;
    place = vertex_place;
    detail = vertex_detail;
    more = vertex_more;
}
