in vec4 color;
in vec4 shape; // the place in the bar and its half size, in widths of the blur
out vec4 pixel;

void main() {
    vec2 covered = clamp(shape.zw + 0.5 - abs(shape.xy), vec2(0.0), min(2.0 * shape.zw, 1.0));
    pixel = color * (covered.x * covered.y);
}
