// What every pass knows of the frame. It is a FrameSetting, and render/prepare/setting.h explains it.

const float PI = 3.14159265;

struct Light {
    vec3 at;
    float focus;
    vec3 aim;
    vec3 power;
};

layout(std140) uniform Frame {
    mat4 clip_from_world;
    vec3 eye_right;
    float focal_px;
    vec3 eye_forward;
    float exposure;
    vec3 eye_up;
    float extinction_per_m;
    vec3 horizon;
    float drawn_extinction_per_m;
    vec3 ambient_up;
    float drawn_range_m;
    vec3 ambient_down;
    int lamp_count;
    vec3 toward_sun;
    int headlight_count;
    vec3 sunlight;
    int light_count;
    vec3 toward_moon;
    float veil;
    vec3 moonlight;
    vec2 size_px;
    Light lights[LIGHT_LIMIT];
} frame;

// GLSL leaves pow undefined for a negative base, which rounding can make of one that should be 0.
float power(float base, float exponent) {
    return pow(max(base, 1e-7), exponent);
}

float luminance(vec3 color) {
    return dot(color, vec3(LUMINANCE_WEIGHTS));
}

float peak(vec3 color) {
    return max(color.r, max(color.g, color.b));
}

// The line of sight through a point of the screen, one metre deep and so not of unit length.
vec3 sight_line(vec2 ndc) {
    vec2 slope = ndc * frame.size_px * (0.5 / frame.focal_px);
    return frame.eye_forward + slope.x * frame.eye_right + slope.y * frame.eye_up;
}

// What the haze lets through to the eye. The flakes that are drawn over it take the rest.
float haze_transmittance(float distance_m) {
    return exp(frame.drawn_extinction_per_m * min(distance_m, frame.drawn_range_m) -
               frame.extinction_per_m * distance_m);
}

// The luminance of a matt white surface under the sky, the sun and the moon.
vec3 sky_light(vec3 normal) {
    return mix(frame.ambient_down, frame.ambient_up, 0.5 + 0.5 * normal.z) +
           frame.sunlight * max(dot(normal, frame.toward_sun), 0.0) +
           frame.moonlight * max(dot(normal, frame.toward_moon), 0.0);
}

// Allard's law: the illuminance that light i gives at a place, on a surface that faces it.
// `travel` is the way that the light goes.
vec3 light_illuminance(int i, vec3 at, out vec3 travel) {
    vec3 offset = at - frame.lights[i].at;
    float squared = dot(offset, offset) + 1e-6;
    float inverse = inversesqrt(squared);
    travel = offset * inverse;
    float beam = frame.lights[i].focus * log(max(dot(travel, frame.lights[i].aim), 1e-20));
    return frame.lights[i].power *
           (exp(beam - frame.extinction_per_m * squared * inverse) / (squared + LAMP_SOFTNESS_M2));
}

// What lights `first` up to `end` add to a matt white surface.
vec3 lamp_light(vec3 at, vec3 normal, int first, int end) {
    vec3 sum = vec3(0.0);
    for (int i = first; i < end; i++) {
        vec3 travel;
        vec3 illuminance = light_illuminance(i, at, travel);
        sum += illuminance * max(-dot(normal, travel), 0.0);
    }
    return sum / PI;
}
