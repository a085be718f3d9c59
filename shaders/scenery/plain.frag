#include "scenery/surface.glsl"

void main() {
    pixel = vec4(more.rgb, 1.0);
}
