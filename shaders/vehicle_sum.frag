// Each pixel of the target sums every stride-th value, so that together they sum them all.
uniform sampler2D values;
uniform ivec4 bounds; // left, bottom, right, top
uniform int stride;

out vec2 sum;

void main() {
    ivec2 first = bounds.xy + ivec2(gl_FragCoord.xy);
    sum = vec2(0.0);
    for (int y = first.y; y < bounds.w; y += stride) {
        vec2 row = vec2(0.0); // summed apart, to keep a float's precision
        for (int x = first.x; x < bounds.z; x += stride)
            row += texelFetch(values, ivec2(x, y), 0).xy;
        sum += row;
    }
}
