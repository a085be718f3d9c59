// The glow's own tone curve, which keeps its hue: lamp_glow_as_shown in world/light/lamp_image.h.
#include "frame.glsl"

uniform sampler2D glow_sum;
uniform float knee;

out vec4 color;

void main() {
    vec3 glow = texelFetch(glow_sum, ivec2(gl_FragCoord.xy), 0).rgb;
    float x = peak(glow) * frame.exposure / knee;
    color = vec4(glow * (x < 0.05 ? 1.0 : asinh(x) / x), 0.0);
}
