#include "frame.glsl"

uniform sampler2D atlas; // needles, snow and bark, each times the alpha
uniform float laden;

in vec4 light;
in vec2 place;
out vec4 pixel;

const vec3 NEEDLES = vec3(0.05, 0.085, 0.055), SNOW = vec3(0.88, 0.9, 0.94);
const vec3 BARK = vec3(0.24, 0.2, 0.17);

void main() {
    vec4 tree = texture(atlas, place);
    vec3 color = NEEDLES * tree.r + mix(NEEDLES, SNOW, laden) * tree.g + BARK * tree.b;
    pixel = vec4(color * light.rgb + frame.horizon * (light.a * tree.a), tree.a);
}
