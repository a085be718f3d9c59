// render/landscape/tree_pass.c describes the attributes.
#include "landscape/light.glsl"

layout(location = 0) in vec4 at_and_lux;
layout(location = 1) in vec4 picture;
layout(location = 2) in float footing;

out vec4 light; // on a white surface, through the haze; then the share of the horizon's colour
out vec4 place; // in the atlas; then the footing and the opacity

void main() {
    vec3 at = at_and_lux.xyz;
    vec2 away = normalize(at.xy + 1e-6);
    vec3 normal = normalize(vec3(2.5 * picture.z * vec2(away.y, -away.x) - away, 0.8));
    float clear = haze_transmittance(length(at));
    vec3 lit = sky_light(normal) + rough_lamp_light(at, normal, 0.0, at_and_lux.w);
    light = vec4(lit * (picture.w * clear), 1.0 - clear);
    place = vec4(picture.xy, footing, fade(length(at)));
    gl_Position = clip_position(at);
}
