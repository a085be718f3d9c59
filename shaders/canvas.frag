uniform sampler2D atlas;

in vec2 texel;
flat in vec4 ink;

out vec4 pixel;

void main() {
    pixel = ink * texelFetch(atlas, ivec2(texel), 0).r;
}
