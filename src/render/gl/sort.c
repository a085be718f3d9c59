#include "render/gl/sort.h"

#include "base/memory.h"

struct GpuSort {
    GLuint program, empty_array;
    Target images[2]; // each step reads one and writes the other
    int count;
};

static int rows_for(int count) {
    return count / SORT_ROW + 1;
}

GpuSort *gpu_sort_create(Error *error) {
    ProgramDef def = {"screen.vert", "flakes/sort.frag", NULL, NULL};
    GLuint program = gl_program_create(&def, error);
    if (!program) return NULL;
    GpuSort *sort = NEW(GpuSort, 1);
    sort->program = program;
    glGenVertexArrays(1, &sort->empty_array);
    return sort;
}

void gpu_sort_destroy(GpuSort *sort) {
    if (!sort) return;
    for (int i = 0; i < 2; i++) gl_target_destroy(&sort->images[i]);
    glDeleteProgram(sort->program);
    glDeleteVertexArrays(1, &sort->empty_array);
    free(sort);
}

bool gpu_sort_reserve(GpuSort *sort, int count, Error *error) {
    for (Target *image = sort->images; image < sort->images + 2; image++) {
        if (rows_for(count) <= image->height) continue;
        gl_target_destroy(image);
        if (!gl_target_create(image, SORT_ROW, rows_for(count), GL_RG32F, false, error))
            return false;
    }
    return true;
}

static void bind_image(const GpuSort *sort, int image) {
    gl_target_bind(&sort->images[image]);
    glViewport(0, 0, SORT_ROW, rows_for(sort->count));
}

GLuint gpu_sort_begin(GpuSort *sort, int count) {
    sort->count = count;
    bind_image(sort, 0);
    return sort->images[0].color;
}

GLuint gpu_sort_end(GpuSort *sort) {
    glUseProgram(sort->program);
    glBindVertexArray(sort->empty_array);
    glUniform1i(glGetUniformLocation(sort->program, "count"), sort->count);
    GLint partner_bits = glGetUniformLocation(sort->program, "partner_bits");
    int latest = 0;
    // Sorted runs of `half` are merged in pairs: first end to end, then at ever shorter distances.
    for (int half = 1; half < sort->count; half *= 2)
        for (int apart = half; apart > 0; apart /= 2, latest = !latest) {
            bind_image(sort, !latest);
            gl_texture_bind(0, sort->images[latest].color);
            glUniform1i(partner_bits, apart == half ? 2 * half - 1 : apart);
            gl_draw_screen();
        }
    return sort->images[latest].color;
}
