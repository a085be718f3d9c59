// A building has a window every 3 m, on storeys of 3.2 m, and snow on its top 0.3 m.
#include "scenery/surface.glsl"

// The share of a pixel, `blur` wide, that lies in the middle 0.4 of each unit of x.
float window_share(float x, float blur) {
    blur = max(blur, 1e-3);
    vec2 ends = x + vec2(-0.5, 0.5) * blur - 0.3;
    vec2 sums = floor(ends) * 0.4 + min(fract(ends), 0.4);
    return share((sums.y - sums.x) / blur);
}

void main() {
    vec3 at = light.xyz, normal = detail.xyz, size = fwidth(place.xyz);
    float window = window_share((place.x + place.y) / 3.0, (size.x + size.y) / 3.0) *
                   window_share(place.z / 3.2, size.z / 3.2);
    vec3 color = mix(vec3(WALL_COLOR), vec3(GLASS_COLOR), window * step(3.0, place.w) * step(0.0, place.z));
    color = mix(color, vec3(ROOF_SNOW_COLOR), 1.0 - smoothstep(0.15, 0.3, place.w - place.z));
    vec3 lamps = lamp_light(at, normal, 0, frame.lamp_count + frame.headlight_count);
    color *= sky_light(normal) + lamps * (20000.0 / max(peak(lamps), 20000.0)); // half floats end soon after
    pixel = vec4(mix(frame.horizon, color, haze_transmittance(length(at))), 1.0);
}
