// render/landscape/post_pass.c describes the attributes.
#include "landscape/light.glsl"

layout(location = 0) in vec4 at_and_lux;
layout(location = 1) in vec4 place_and_size;
layout(location = 2) in vec4 color_and_opacity;
layout(location = 3) in vec2 retroreflection_and_glow;

out vec4 color, shape;

// In whites of the display. Much more would be clipped into a flickering dot.
const float BRIGHTEST = 2.5, LENS = 6.0;

void main() {
    vec3 at = at_and_lux.xyz, normal = normalize(vec3(-at.xy, 1e-3));
    vec3 returned = lamp_light(at, normal, frame.lamp_count, frame.lamp_count + frame.headlight_count);
    vec3 lit = sky_light(normal) + rough_lamp_light(at, normal, 0.0, at_and_lux.w) +
               returned * retroreflection_and_glow.x;
    lit *= color_and_opacity.rgb;
    lit /= max(luminance(lit) * frame.exposure / BRIGHTEST, 1.0);
    lit += street_color * (retroreflection_and_glow.y * LENS / frame.exposure);
    color = vec4(mix(frame.horizon, lit, clearness(length(at))), 1.0) * color_and_opacity.a;
    shape = place_and_size;
    gl_Position = clip_position(at);
}
