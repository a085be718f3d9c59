#include "render/landscape/mesh.h"

#include <stb_image.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/paths.h"

// Past this, an atlas's pictures would bleed into one another.
enum { ATLAS_LAST_LEVEL = 5 };

Mesh mesh_create(const int *sizes) {
    Mesh mesh;
    glGenVertexArrays(1, &mesh.layout);
    glGenBuffers(1, &mesh.vertices);
    glGenBuffers(1, &mesh.indices);
    glBindVertexArray(mesh.layout);
    glBindBuffer(GL_ARRAY_BUFFER, mesh.vertices);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh.indices);
    size_t stride = 0, offset = 0;
    for (const int *size = sizes; *size; size++) stride += (size_t)*size * sizeof(float);
    for (GLuint i = 0; sizes[i]; i++) {
        gl_vertex_floats(i, sizes[i], stride, offset);
        offset += (size_t)sizes[i] * sizeof(float);
    }
    return mesh;
}

void mesh_destroy(Mesh *mesh) {
    glDeleteVertexArrays(1, &mesh->layout);
    glDeleteBuffers(1, &mesh->vertices);
    glDeleteBuffers(1, &mesh->indices);
    *mesh = (Mesh){0};
}

void mesh_set_vertices(const Mesh *mesh, const void *vertices, size_t bytes) {
    glBindVertexArray(mesh->layout);
    glBindBuffer(GL_ARRAY_BUFFER, mesh->vertices);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)bytes, vertices, GL_STREAM_DRAW);
}

void mesh_set_indices(const Mesh *mesh, const uint32_t *indices, size_t count) {
    glBindVertexArray(mesh->layout);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *indices), indices,
                 GL_STREAM_DRAW);
}

void mesh_draw_indexed(size_t first, size_t count) {
    glDrawElements(GL_TRIANGLES, (GLsizei)count, GL_UNSIGNED_INT,
                   gl_buffer_offset(first * sizeof(uint32_t)));
}

void mesh_draw_span(const Mesh *mesh, GLuint program, size_t first, size_t end) {
    if (end == first) return;
    glUseProgram(program);
    glBindVertexArray(mesh->layout);
    glDrawArrays(GL_TRIANGLES, (GLint)first, (GLsizei)(end - first));
}

static GLint minifying_filter(TextureUse use) {
    if (use == TEXTURE_TILED_UNFILTERED) return GL_LINEAR;
    // Blending two levels is dear without a GPU. The ground can do without, since its levels change
    // at fixed distances; a whole tree would change at once.
    return use == TEXTURE_TILED && gl_is_software() ? GL_LINEAR_MIPMAP_NEAREST
                                                    : GL_LINEAR_MIPMAP_LINEAR;
}

static void set_filtering(TextureUse use) {
    GLint wrap = use == TEXTURE_ATLAS ? GL_CLAMP_TO_EDGE : GL_REPEAT;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wrap);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, minifying_filter(use));
    if (use == TEXTURE_ATLAS)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, ATLAS_LAST_LEVEL);
    if (use != TEXTURE_TILED_UNFILTERED) glGenerateMipmap(GL_TEXTURE_2D);
}

bool scenery_texture_load(GLuint *texture, const char *name, TextureUse use, Error *error) {
    if (*texture) return true;
    char *relative = path_join("roads/scenery", name);
    char *path = path_bundled(relative);
    int width = 0, height = 0;
    stbi_uc *pixels = stbi_load(path, &width, &height, NULL, 4);
    if (pixels) {
        glGenTextures(1, texture);
        gl_texture_bind(0, *texture);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     pixels);
        set_filtering(use);
    } else {
        error_format(error, ERROR_FAILED, "%s is missing or damaged. Install plowlab again.", path);
    }
    stbi_image_free(pixels);
    free(path);
    free(relative);
    return *texture != 0;
}

GLuint scenery_program_create(const char *name, const char *defines, Error *error) {
    char vertex[64], fragment[64];
    snprintf(vertex, sizeof vertex, "landscape/%s.vert", name);
    snprintf(fragment, sizeof fragment, "landscape/%s.frag", name);
    return gl_program_create(&(ProgramDef){vertex, fragment, defines, NULL}, error);
}
