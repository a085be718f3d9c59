// Lays the flakes over the cloud, as premultiplied colour.
uniform sampler2D sums, cloud;
uniform vec2 cloud_per_px;
uniform float cloud_share; // 0 when there is none
uniform bool is_sorted;

out vec4 layer;

void main() {
    vec4 sum = texelFetch(sums, ivec2(gl_FragCoord.xy), 0);
    vec4 behind = cloud_share * textureLod(cloud, gl_FragCoord.xy * cloud_per_px, 0.0);
    // See render/cpu/kernels/flakes.c.
    float q = 1.0 + sum.a * (0.5 + sum.a / 6.0);
    layer = min(is_sorted ? sum + behind * (1.0 - sum.a) : (sum * q + behind) / (1.0 + sum.a * q),
                60000.0);
}
