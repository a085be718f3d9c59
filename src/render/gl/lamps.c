#include "render/gl/lamps.h"

#include "base/memory.h"
#include "world/light/lamp_image.h"

struct LampPass {
    const Target *scene_target;
    GLuint scene_colors; // a framebuffer without the depth, which the shaders read
    Target glow_sum, glow;
    GLuint face_program, glow_program, glow_curve_program, array, sprites;
};

static void create_vertex_array(LampPass *pass) {
    glGenVertexArrays(1, &pass->array);
    glGenBuffers(1, &pass->sprites);
    glBindVertexArray(pass->array);
    glBindBuffer(GL_ARRAY_BUFFER, pass->sprites);
    glBufferData(GL_ARRAY_BUFFER, SCENE_LIGHT_LIMIT * sizeof(LampSprite), NULL, GL_DYNAMIC_DRAW);
    for (GLuint i = 0; i < sizeof(LampSprite) / sizeof(vec4s); i++) {
        gl_vertex_floats(i, 4, sizeof(LampSprite), i * sizeof(vec4s));
        glVertexAttribDivisor(i, 1);
    }
}

static GLuint create_program(const char *fragment, const char *defines, const LampSprites *lamps,
                             Error *error) {
    GLuint program = gl_program_create(
        &(ProgramDef){.vertex = "lamp.vert", .fragment = fragment, .defines = defines}, error);
    if (!program) return 0;
    glUseProgram(program);
    glUniform4fv(glGetUniformLocation(program, "bloom_radii_px"), 1, lamps->bloom_radii_px);
    gl_set_float(program, "halo_width_px", lamps->halo_width_px);
    gl_set_float(program, "near_m", VIEW_NEAR_M);
    return program;
}

static bool create_parts(LampPass *pass, const LampSprites *lamps, Error *error) {
    const Target *scene = pass->scene_target;
    glGenFramebuffers(1, &pass->scene_colors);
    glBindFramebuffer(GL_FRAMEBUFFER, pass->scene_colors);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, scene->color, 0);
    create_vertex_array(pass);

    int width = lamps->glow_width, height = lamps->glow_height;
    if (!gl_target_create(&pass->glow_sum, width, height, GL_RGBA32F, false, error) ||
        !gl_target_create(&pass->glow, width, height, GL_RGBA32F, false, error))
        return false;
    gl_texture_bind(0, pass->glow.color);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);

    pass->face_program = create_program("lamp_face.frag", NULL, lamps, error);
    if (!pass->face_program) return false;
    pass->glow_program = create_program("lamp_glow.frag", "#define WHOLE_SCREEN\n", lamps, error);
    if (!pass->glow_program) return false;
    gl_set_vec2(pass->glow_program, "texel_px", (double)scene->width / width,
                (double)scene->height / height);
    pass->glow_curve_program = gl_program_create(
        &(ProgramDef){.vertex = "screen.vert", .fragment = "lamp_glow_curve.frag"}, error);
    return pass->glow_curve_program != 0;
}

LampPass *lamp_pass_create(const Target *scene_target, const LampSprites *lamps, Error *error) {
    LampPass *pass = NEW(LampPass, 1);
    pass->scene_target = scene_target;
    if (create_parts(pass, lamps, error)) return pass;
    lamp_pass_destroy(pass);
    return NULL;
}

void lamp_pass_destroy(LampPass *pass) {
    if (!pass) return;
    glDeleteFramebuffers(1, &pass->scene_colors);
    gl_target_destroy(&pass->glow_sum);
    gl_target_destroy(&pass->glow);
    glDeleteProgram(pass->glow_curve_program);
    glDeleteProgram(pass->face_program);
    glDeleteProgram(pass->glow_program);
    glDeleteVertexArrays(1, &pass->array);
    glDeleteBuffers(1, &pass->sprites);
    free(pass);
}

void lamp_pass_draw(const LampPass *pass, const LampSprites *lamps) {
    GLsizei count = (GLsizei)lamps->count;
    glBindVertexArray(pass->array);
    glBindBuffer(GL_ARRAY_BUFFER, pass->sprites);
    glBufferSubData(GL_ARRAY_BUFFER, 0, (GLsizeiptr)(lamps->count * sizeof *lamps->sprites),
                    lamps->sprites);
    gl_texture_bind(0, pass->scene_target->depth);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);

    glBindFramebuffer(GL_FRAMEBUFFER, pass->scene_colors);
    glViewport(0, 0, pass->scene_target->width, pass->scene_target->height);
    glUseProgram(pass->face_program);
    gl_set_vec3(pass->face_program, "headroom", lamps->headroom);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, count);

    gl_target_bind(&pass->glow_sum);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glUseProgram(pass->glow_program);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, count);
    glDisable(GL_BLEND);

    gl_target_bind(&pass->glow);
    gl_texture_bind(0, pass->glow_sum.color);
    glUseProgram(pass->glow_curve_program);
    gl_set_float(pass->glow_curve_program, "knee", GLOW_KNEE);
    gl_draw_screen();
}

const Target *lamp_pass_glow(const LampPass *pass) {
    return &pass->glow;
}
