// The sun or the moon, and its aureole.
#include "scenery/sky.glsl"

// The terminator is half an ellipse, which leaves the lit share of the disc on the sun's side.
float moon_face(vec2 at) {
    float terminator = (1.0 - 2.0 * light.a) * sqrt(max(1.0 - at.y * at.y, 0.0));
    float seas = 1.25 - 0.8 * textureLod(image, at * 0.06, 0.0).g;
    return share(0.5 + (at.x - terminator) / (detail.z + 0.1)) * seas;
}

void main() {
    float radius = length(detail.xy);
    float disc = share(0.5 + (1.0 - radius) / detail.z) * mix(1.0, moon_face(detail.xy), detail.w);
    float aureole = power(1.0 - radius / AUREOLE_RADII, 3.0) / (1.0 + 0.4 * radius);
    float seen = exp(-sky_haze_depth / max(place.w, 1e-4)) * smoothstep(0.0, 0.04, place.w) *
                 (1.0 - cloud_opacity(cloud_here()));
    pixel = vec4((light.rgb * disc + more.rgb * aureole) * seen, 0.0);
}
