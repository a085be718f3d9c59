// One rectangle of text or flat colour for each instance.
layout(location = 0) in vec4 screen_rect;
layout(location = 1) in vec4 atlas_rect;
layout(location = 2) in vec4 quad_ink;

uniform vec2 size_px;

out vec2 texel;
flat out vec4 ink;

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    vec2 share = (screen_rect.xy + corner * screen_rect.zw) / size_px;
    gl_Position = vec4(2.0 * share.x - 1.0, 1.0 - 2.0 * share.y, 0.0, 1.0);
    texel = atlas_rect.xy + corner * atlas_rect.zw;
    ink = vec4(quad_ink.rgb * quad_ink.a, quad_ink.a);
}
