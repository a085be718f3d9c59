#include "landscape/sky.glsl"

layout(location = 0) in vec3 toward;

out vec3 open_sky, cloud, cloud_relief, place;

// Up to 2.3 degrees, the sky has exactly the horizon's luminance: contrast is stated against it.
const float EVEN_BELOW = 0.0402, FULL_ABOVE = 0.15;
const vec3 AFTERGLOW = vec3(1.5, 0.5, 0.32), PALE = vec3(1.0, 1.05, 0.9);

void main() {
    float sunward = 0.5 + 0.5 * dot(toward, frame.toward_sun);
    float open = 1.0 - overcast;
    // A clear sky turns to the zenith's colour quickly, and least so over a low sun. There it goes
    // from orange to blue by way of a pale yellow.
    float scale = mix(0.13, mix(0.06, 0.2, pow(sunward, 4.0)), twilight);
    vec3 low = mix(frame.horizon, PALE, twilight * open * (1.0 - exp(-toward.z / 0.07)));
    vec3 sky = mix(low, frame.zenith, mix(1.0 - exp(-toward.z / scale), toward.z, overcast));
    sky += frame.sunlight * (0.04 * pow(sunward, 30.0) + 0.1 * pow(sunward, 110.0));
    sky += frame.moonlight * 0.3 * pow(0.5 + 0.5 * dot(toward, frame.toward_moon), 200.0);

    vec3 sunlit = frame.sunlight * (0.25 + 0.3 * pow(sunward, 12.0)) + frame.moonlight * 0.25 +
                  AFTERGLOW * twilight * open * (0.25 + 0.75 * pow(sunward, 3.0));
    cloud = mix(0.75 * frame.ambient_up + 0.3 * frame.horizon * (1.0 - twilight) + 0.85 * sunlit,
                sky, overcast);
    cloud_relief = 0.9 * sunlit + mix(0.45, 0.7, overcast) * cloud;

    float above = smoothstep(EVEN_BELOW, FULL_ABOVE, toward.z), clear = sky_clearness(toward);
    vec3 low_sky = sky / luminance(sky);
    open_sky = mix(frame.horizon, mix(low_sky, sky, above), clear);
    cloud = mix(frame.horizon, mix(low_sky, cloud, sqrt(above)), clear);
    cloud_relief *= sqrt(above) * clear;
    place = cloud_place(toward);
    gl_Position = (frame.clip_from_world * vec4(toward, 0.0)).xyww;
    gl_Position.z *= 0.9999999; // rounding must not clip it at the far plane
}
