#include "frame.glsl"

uniform sampler2D atlas; // needles, snow and bark, each times the alpha
uniform float laden;

in vec4 light;
in vec4 place;
out vec4 pixel;

const vec3 NEEDLES = vec3(0.06, 0.105, 0.06), SNOW = vec3(0.88, 0.9, 0.94);
const vec3 BARK = vec3(0.3, 0.225, 0.155);

void main() {
    // Fading into the snow spares the foot the jagged line that the depth test would cut.
    vec4 tree = texture(atlas, place.xy) * clamp(place.z, 0.0, place.w);
    vec3 color = NEEDLES * tree.r + mix(NEEDLES, SNOW, laden) * tree.g + BARK * tree.b;
    pixel = vec4(color * light.rgb + frame.horizon * (light.a * tree.a), tree.a);
}
