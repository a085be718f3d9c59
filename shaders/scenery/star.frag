#include "scenery/surface.glsl"

void main() {
    pixel = vec4(light.rgb * exp(-STAR_SHARPNESS * dot(place.xy, place.xy)), 0.0);
}
