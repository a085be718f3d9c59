#include "render/gl/display.h"

#include <stdio.h>

enum { UNIT_SCENE, UNIT_FLAKES, UNIT_GLOW, UNIT_CODE_TABLE };

bool display_pass_create(DisplayPass *pass, const Encoding *encoding, Error *error) {
    char defines[64];
    snprintf(defines, sizeof defines, "%s%s", encoding->overlay ? "#define OVERLAY\n" : "",
             encoding->is_srgb ? "" : "#define CALIBRATED\n");
    GLuint program = pass->program =
        gl_program_create(&(ProgramDef){"screen.vert", "display.frag", defines, NULL}, error);
    if (!program) return false;
    gl_program_set_sampler(program, "scene", UNIT_SCENE);
    gl_program_set_sampler(program, "flakes", UNIT_FLAKES);
    gl_program_set_sampler(program, "glow", UNIT_GLOW);
    gl_program_set_sampler(program, "code_table", UNIT_CODE_TABLE);
    gl_set_vec3(program, "primaries", encoding->primaries);
    gl_set_float(program, "black", encoding->black);
    gl_set_float(program, "backdrop", encoding->backdrop);
    glUniformMatrix3fv(glGetUniformLocation(program, "from_srgb"), 1, GL_TRUE,
                       encoding->curves.from_srgb[0]);
    glGenVertexArrays(1, &pass->empty_array);
    pass->code_table = gl_texture_create(CODE_TABLE_POINTS, 3, GL_R32F);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, CODE_TABLE_POINTS, 3, GL_RED, GL_FLOAT,
                    encoding->codes);
    return true;
}

void display_pass_destroy(DisplayPass *pass) {
    glDeleteProgram(pass->program);
    glDeleteVertexArrays(1, &pass->empty_array);
    glDeleteTextures(1, &pass->code_table);
}

// A sampler that is not read must still have a texture, so the code table stands in.
static void bind_layer(const DisplayPass *pass, int unit, const char *flag, const Target *layer) {
    gl_set_float(pass->program, flag, layer != NULL);
    gl_texture_bind(unit, layer ? layer->color : pass->code_table);
}

void display_pass_draw(const DisplayPass *pass, const PictureLayers *layers, ToneCurve tone) {
    glUseProgram(pass->program);
    gl_set_vec2(pass->program, "shoulder", tone.knee, tone.bend);
    gl_texture_bind(UNIT_CODE_TABLE, pass->code_table);
    bind_layer(pass, UNIT_GLOW, "has_glow", layers->glow);
    bind_layer(pass, UNIT_FLAKES, "has_flakes", layers->flakes);
    bind_layer(pass, UNIT_SCENE, "has_scene", layers->scene);
    glBindVertexArray(pass->empty_array);
    gl_draw_screen();
}
