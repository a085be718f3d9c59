#include "render/gl/cover.h"

#include "base/memory.h"
#include "render/gl/gl.h"

struct Cover {
    int width, height;
    GLuint program, layout, texture;
};

Cover *cover_create(int width, int height, Error *error) {
    GLuint program =
        gl_program_create(&(ProgramDef){.vertex = "screen.vert", .fragment = "cover.frag"}, error);
    if (!program) return NULL;
    Cover *cover = NEW(Cover, 1);
    *cover = (Cover){width, height, program, 0, gl_texture_create(width, height, GL_BGRA)};
    glGenVertexArrays(1, &cover->layout);
    return cover;
}

void cover_destroy(Cover *cover) {
    if (!cover) return;
    glDeleteTextures(1, &cover->texture);
    glDeleteVertexArrays(1, &cover->layout);
    glDeleteProgram(cover->program);
    free(cover);
}

void cover_draw(Cover *cover, const uint32_t *pixels, const PixelRect *rects, size_t count) {
    gl_texture_bind(0, cover->texture);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, cover->width);
    for (const PixelRect *r = rects; r < rects + count; r++)
        glTexSubImage2D(GL_TEXTURE_2D, 0, r->x, r->y, r->width, r->height, GL_BGRA,
                        GL_UNSIGNED_INT_8_8_8_8_REV, &pixels[r->y * cover->width + r->x]);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);

    glUseProgram(cover->program);
    glBindVertexArray(cover->layout);
    glEnable(GL_BLEND);
    glBlendEquation(GL_FUNC_ADD);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    for (const PixelRect *r = rects; r < rects + count; r++) {
        glViewport(r->x, cover->height - r->y - r->height, r->width, r->height);
        gl_draw_screen();
    }
    glViewport(0, 0, cover->width, cover->height);
    glDisable(GL_BLEND);
}
