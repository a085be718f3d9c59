// What every material shares. Each has a twin in render/cpu/kernels/, and their numbers are in
// render/prepare/materials.h. Those that are not named there were set by eye.
#include "frame.glsl"

// A SceneryLook.
uniform float wetness, shoulder_snow, verge_from_m, verge_snow, laden;
uniform float cloud_cover, overcast, cloud_pattern, cloud_softness, sky_haze_depth;
uniform sampler2D image; // the material's texture

in vec4 light, place, detail, more;
out vec4 pixel;

float share(float x) {
    return clamp(x, 0.0, 1.0);
}

// `shade` is 0.5 on average. Wet soil is half as light as dry.
vec3 soil_color(float shade) {
    return vec3(GRASS_COLOR) * ((0.2 + 1.6 * shade) * (1.0 - 0.5 * wetness));
}

// A reflectance in this pixel's light, through the haze.
vec3 lit(vec3 color) {
    return color * light.rgb + frame.horizon * light.a;
}
