#include "scenery/surface.glsl"

void main() {
    // Fading into the snow spares the foot the jagged line that the depth test would cut.
    vec4 tree = texture(image, place.xy) * min(max(place.z, 0.0), place.w);
    vec3 boughs = mix(vec3(NEEDLE_COLOR), vec3(BOUGH_SNOW_COLOR), laden);
    vec3 color = vec3(NEEDLE_COLOR) * tree.r + boughs * tree.g + vec3(BARK_COLOR) * tree.b;
    pixel = vec4(color * light.rgb + frame.horizon * (light.a * tree.a), tree.a);
}
