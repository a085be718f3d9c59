// The clouds in this pixel's line of sight.
#include "scenery/surface.glsl"

vec3 cloud_here() {
    return mix(vec3(0.5), textureLod(image, place.xy / max(place.z, 0.01), 0.0).rgb, cloud_pattern);
}

// The texture's red is spread evenly, so the mean over the sky is the cover.
float cloud_opacity(vec3 cloud) {
    float patchy = 0.5 + (cloud_cover - mix(0.001, 0.999, cloud.r)) / cloud_softness;
    return share(mix(cloud_cover, patchy, cloud_pattern));
}
