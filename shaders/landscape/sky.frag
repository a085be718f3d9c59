#include "landscape/sky.glsl"

in vec3 open_sky, cloud, cloud_relief, place;
out vec4 pixel;

void main() {
    vec3 here = cloud_at(place);
    float relief = 0.5 - here.g + (here.b - 0.5) * (1.0 - 0.8 * overcast);
    relief *= inversesqrt(1.0 + 5.0 * relief * relief); // the thickest cloud is grey, never black
    pixel = vec4(mix(open_sky, cloud + cloud_relief * relief, cloud_opacity(here)), 1.0);
}
