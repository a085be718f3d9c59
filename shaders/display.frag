// From the scene's light to the display's codes. render/prepare/encoding.h has its constants.
#include "frame.glsl"
#include "gamut.glsl"

uniform sampler2D scene, flakes, glow, code_table;
uniform bool has_scene, has_flakes, has_glow;
uniform float backdrop;
uniform mat3 from_srgb;
uniform float black;    // as a share of the display's white
uniform vec2 shoulder;  // the knee, and 1 / 4(1 - knee)
uniform vec3 primaries; // each one's share of the display's white

in vec2 ndc;
out vec4 color;

// Straight up to the knee, then a parabola that levels off at white.
vec3 tone_curve(vec3 light) {
    light = clamp(light, 0.0, 2.0 - shoulder.x);
    vec3 over = max(light - shoulder.x, 0.0);
    return light - over * over * shoulder.y;
}

#ifdef CALIBRATED
vec3 codes_for(vec3 light) {
    // Real primaries are not as bright as sRGB's, each to each, and luminance is what must hold.
    float wanted = luminance(light);
    light = from_srgb * light;
    light *= wanted / max(dot(light, primaries), 1e-9);
    light = desaturated_under(light, vec3(wanted), 1.0);
    light = -desaturated_under(-light, vec3(-wanted), -black); // and over the display's black
    float last = float(textureSize(code_table, 0).x - 1);
    ivec3 point = ivec3(sqrt(clamp(light, 0.0, 1.0)) * last + 0.5);
    return vec3(texelFetch(code_table, ivec2(point.r, 0), 0).r,
                texelFetch(code_table, ivec2(point.g, 1), 0).r,
                texelFetch(code_table, ivec2(point.b, 2), 0).r);
}
#else
vec3 codes_for(vec3 light) {
    const float TERMS[] = float[](SRGB_TERMS);
    vec3 root = sqrt(light), curve = vec3(TERMS[0]);
    for (int i = 1; i < TERMS.length(); i++) curve = curve * root + TERMS[i];
    return mix(curve, 12.92 * light, lessThan(light, vec3(0.0031308)));
}
#endif

float dither() {
    return (fract(dot(gl_FragCoord.xy, vec2(DITHER_STEPS))) - 0.5) * (DITHER_CODES / 255.0);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 light = vec4(frame.horizon, 1.0) * backdrop;
    if (has_scene) light.rgb = texelFetch(scene, pixel, 0).rgb;
    if (has_flakes) {
        // The veil takes the flakes' contrast, and leaves them their share of hiding the vehicle.
        vec4 layer = texelFetch(flakes, pixel, 0);
        layer.rgb = mix(layer.rgb, frame.horizon * layer.a, frame.veil);
        light = light * (1.0 - layer.a) + layer;
    }
    if (has_glow) light.rgb += textureLod(glow, 0.5 * ndc + 0.5, 0.0).rgb;
#ifdef OVERLAY
    // A compositor blends codes, not light, so the code is what is premultiplied.
    float alpha = min(light.a, 1.0);
    color = vec4(codes_for(tone_curve(light.rgb * (frame.exposure / max(alpha, 1e-6)))), 1.0) * alpha;
#else
    color = vec4(codes_for(tone_curve(light.rgb * frame.exposure)) + dither(), 1.0);
#endif
}
