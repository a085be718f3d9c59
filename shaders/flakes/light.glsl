// The lamps' light that a flake sends to the eye. See snow/lighting.h.
#include "frame.glsl"

float henyey_greenstein(float g, float cosine) {
    float root = inversesqrt(1.0 + g * g - 2.0 * g * cosine);
    return (1.0 - g * g) / (4.0 * PI) * root * root * root;
}

vec3 scattered_light(vec3 at) {
    vec3 sum = vec3(0.0), to_eye = -normalize(at);
    for (int i = 0; i < frame.light_count; i++) {
        vec3 travel;
        vec3 illuminance = light_illuminance(i, at, travel);
        // A lamp has some width, so a flake next to it is lit from no one direction.
        vec3 ray = at - frame.lights[i].at;
        float cosine = dot(ray, to_eye) * inversesqrt(dot(ray, ray) + LAMP_SOFTNESS_M2);
        sum += illuminance * mix(henyey_greenstein(FLAKE_ASYMMETRY, cosine),
                                 henyey_greenstein(-FLAKE_ASYMMETRY, cosine), FLAKE_BACK_SHARE);
    }
    sum *= exp(-frame.extinction_per_m * length(at));
    float knees = max(sum.r, max(sum.g, sum.b)) * frame.exposure / FLAKE_KNEE;
    return sum * inversesqrt(sqrt(1.0 + knees * knees));
}
