#include "frame.glsl"
#include "landscape/land.glsl"

uniform sampler2D grain;
uniform float wetness;
uniform vec3 road_snow;
uniform int light_index;

in vec4 light, place, detail;
#ifdef FRINGE
in float opacity;
const float BLUR = 3.0; // a fringe is too thin to know how far its texture is foreshortened
#else
const float BLUR = 0.0;
#endif
#ifdef GLINT
in vec3 from_eye, up;
#elif defined(WET)
in float mirror;
#endif

out vec4 pixel;

struct Surface {
    vec3 color;
    float gloss; // how much of it is water
    float pool;
};

#ifdef ROAD
#include "landscape/road.glsl"
#else
// `detail` is the shares of grit and of pools, and how much of the texture shows in soil and snow.
Surface surface() {
    const vec3 GRIT = vec3(0.5, 0.47, 0.43);
    vec3 noise = texture(grain, place.xy * vec2(1.0 / 11.0, 1.0 / 26.0)).rgb;
    float snow = share(place.z + (place.z - noise.r) * place.w);
    vec3 white = mix(SNOW, GRIT, detail.x * noise.r * 0.6) * (1.0 + (noise.g - 0.55) * detail.w);
    vec3 soil = soil_color(mix(0.5, noise.g, detail.z), wetness);
    float pool = share((wetness * detail.y * 0.8 - noise.b) * 8.0) * (1.0 - snow);
    return Surface(mix(soil, white, snow), pool, 1.0);
}
#endif

#ifdef GLINT
const float WATER_SHARE = 0.35; // stones stand out of the rest

// Microfacets with Beckmann's spread of slopes. At a glancing angle they draw a lamp out into a
// streak. Its sides end within the strip that scissor_to_glint allows.
float glint(float pool) {
    vec3 to_eye = -normalize(from_eye);
    vec3 to_lamp = normalize(frame.lights[light_index].at - from_eye);
    vec3 halfway = to_eye + to_lamp;
    float rise = max(dot(halfway, up), 1e-3);
    float slope_squared = dot(halfway, halfway) / (rise * rise) - 1.0;
    float spread = mix(0.014, 0.006, pool);
    float fresnel = 0.02 + 0.98 * pow(1.0 - 0.5 * length(halfway), 5.0);
    float aside = dot(frame.lights[light_index].at, frame.eye_right) /
                      dot(frame.lights[light_index].at, frame.eye_forward) -
                  dot(from_eye, frame.eye_right) / dot(from_eye, frame.eye_forward);
    float height = abs(dot(normalize(frame.lights[light_index].at), frame.eye_up));
    float inside = share(1.0 - abs(aside) / (0.22 * (height + 0.12)));
    return WATER_SHARE * fresnel * inside * inside * exp(-slope_squared / spread) /
           (4.0 * PI * spread * max(dot(to_eye, up), 0.05));
}
#endif

void main() {
#if defined(PLAIN)
    pixel = vec4(light.rgb, 1.0);
#elif defined(GLINT)
    Surface ground = surface();
    vec3 mirrored = light.rgb * glint(ground.pool);
    // It levels off, so that a streak keeps its hue and never outshines its lamp.
    float shown = max(mirrored.r, max(mirrored.g, mirrored.b)) * frame.exposure;
    pixel = vec4(mirrored * (ground.gloss / (1.0 + 3.0 * shown)), 0.0);
#else
    Surface ground = surface();
    vec3 color = ground.color * light.rgb + frame.horizon * light.a;
#ifdef WET
    color = mix(color, frame.horizon, mirror * ground.gloss * mix(0.36, 0.75, ground.pool));
#endif
    pixel = vec4(color, 1.0);
#endif
#ifdef FRINGE
    pixel *= share(opacity);
#endif
}
