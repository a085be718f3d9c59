// The colour in this frame's light, and the luminance by overcast day, which is never 0.
#include "frame.glsl"

out vec4 color;

#ifdef TEXTURED
in vec3 light, daylight;
in vec2 uv;
uniform sampler2D surface;

void main() {
    vec3 texel = texture(surface, uv).rgb;
    texel += max(DARKEST_REFLECTANCE - luminance(texel), 0.0);
    color = vec4(texel * light, luminance(texel * daylight));
}
#else
in vec4 shade;

void main() {
    color = shade;
}
#endif
