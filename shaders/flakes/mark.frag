uniform sampler2DArray sprites;

in vec2 place;
flat in vec4 value;
flat in vec3 form;
out vec4 pixel;

// A box along the streak and a tent across it, which both keep their sum at any place.
float streak_weight(float half_px, float softness) {
    float along = min(place.x + 0.5 * softness, half_px) - max(place.x - 0.5 * softness, -half_px);
    return max(along, 0.0) * max(softness - abs(place.y), 0.0) / (softness * softness * softness);
}

void main() {
    float depth = value.a * (form.x < 0.0 ? streak_weight(form.y, form.z)
                                          : textureLod(sprites, vec3(place, form.x), 0.0).r);
#ifdef SORTED
    pixel = vec4(value.rgb, 1.0) * (1.0 - exp(-depth));
#else
    pixel = vec4(value.rgb, 1.0) * depth;
#endif
}
