#include "scenery/surface.glsl"

void main() {
    vec3 noise = texture(image, place.xy / vec2(LAND_TEXTURE_M)).rgb;
    float snow = share(place.z + (place.z - noise.r) * place.w);
    vec3 white = mix(vec3(SNOW_COLOR), vec3(GRIT_COLOR), detail.x * noise.r * 0.6) *
                 (1.0 + (noise.g - 0.55) * detail.w);
    vec3 color = lit(mix(soil_color(mix(0.5, noise.g, detail.z)), white, snow));
    float pool = share((wetness * detail.y * 0.8 - noise.b) * 8.0) * (1.0 - snow);
    pixel = vec4(mix(color, frame.horizon, 0.75 * more.w * pool), 1.0);
}
