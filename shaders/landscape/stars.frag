flat in vec3 color;
flat in vec2 middle_px;
out vec4 pixel;

// A Gaussian this wide sums to the same wherever it falls among the pixels, so no star twinkles.
void main() {
    vec2 offset = gl_FragCoord.xy - middle_px;
    pixel = vec4(color * exp(-1.3 * dot(offset, offset)), 0.0);
}
