#include "scenery/sky.glsl"

void main() {
    vec3 here = cloud_here();
    float relief = 0.5 - here.g + (here.b - 0.5) * (1.0 - 0.8 * overcast);
    relief *= inversesqrt(1.0 + 5.0 * relief * relief); // the thickest cloud is grey, never black
    pixel = vec4(mix(light.rgb, detail.rgb + more.rgb * relief, cloud_opacity(here)), 1.0);
}
