#include "landscape/sky.glsl"

uniform float is_moon, lit_share;

in vec2 place;
in vec3 toward;
out vec4 pixel;

const float AUREOLE_RADII = 12.0;

void main() {
    float radius = length(place), pixel_radii = length(fwidth(place)) * 0.7;
    float disc = clamp(0.5 + (1.0 - radius) / pixel_radii, 0.0, 1.0);
    // The terminator is half an ellipse, which leaves the lit share of the disc on the sun's side.
    float terminator = (1.0 - 2.0 * lit_share) * sqrt(max(1.0 - place.y * place.y, 0.0));
    float lit = clamp(0.5 + (place.x - terminator) / (pixel_radii + 0.1), 0.0, 1.0);
    float seas = 1.25 - 0.8 * textureLod(clouds, place * 0.06, 0.0).g;
    float aureole = pow(max(1.0 - radius / AUREOLE_RADII, 0.0), 3.0) / (1.0 + 0.4 * radius);

    // Neither could be shown at its true luminance, so each is set against the display's white.
    vec3 sun = normalize(frame.sunlight + vec3(0.1, 0.035, 0.01)) * (8.0 * disc + 1.6 * aureole);
    vec3 moon = vec3(1.0, 0.97, 0.9) * mix(0.3, 1.3, darkness) *
                (disc * lit * seas + 0.035 * lit_share * aureole);
    float seen = sky_clearness(toward) * smoothstep(0.0, 0.04, toward.z) *
                 (1.0 - cloud_opacity(cloud_at(cloud_place(toward))));
    pixel = vec4(mix(sun, moon, is_moon) * (seen / frame.exposure), 0.0);
}
