// The frame's setting, laid out as in snow/flurry.h.

struct Solid {
    vec3 axes[3];
    vec3 eye, half_m, velocity_mps;
};

layout(std140) uniform Flurry {
    vec3 right;
    float width_px;
    vec3 up;
    float height_px;
    vec3 forward;
    float focal_px;
    vec3 eye_velocity_mps;
    float exposure;
    uint ticks;
    vec4 ground_slope_and_along;
    vec2 ground_height_and_bend;
    Solid solids[SOLID_LIMIT];
} flurry;

// The top bits, as a number in [-1, 1).
float signed_unit(uint bits) {
    return float(int(bits)) / 2147483648.0;
}

// Two parabolas stand in for a sine. A whole turn is 2^32.
float wave(uint phase) {
    float x = signed_unit(phase);
    return 4.0 * x * (1.0 - abs(x));
}

const uint QUARTER_TURN = 0x40000000u;
