uniform sampler2D canvas; // the top row first

out vec4 pixel;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    pixel = texelFetch(canvas, ivec2(at.x, textureSize(canvas, 0).y - 1 - at.y), 0);
}
