#include "scenery/surface.glsl"

void main() {
    vec2 covered = clamp(min(place.zw + 0.5 - abs(place.xy), 2.0 * place.zw), 0.0, 1.0);
    pixel = light * (covered.x * covered.y);
}
