#include "render/gl/gl.h"

#include "base/memory.h"

GLuint gl_texture_create(int width, int height, GLenum internal_format) {
    bool is_depth = internal_format == GL_DEPTH_COMPONENT32F;
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    if (internal_format == GL_BGRA)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_BGRA, GL_UNSIGNED_BYTE, NULL);
    else
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)internal_format, width, height, 0,
                     is_depth ? GL_DEPTH_COMPONENT : GL_RGBA, GL_FLOAT, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    return texture;
}

void gl_texture_bind(int unit, GLuint texture) {
    glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
    glBindTexture(GL_TEXTURE_2D, texture);
}

bool gl_target_create(Target *target, int width, int height, GLenum internal_format,
                      bool with_depth, Error *error) {
    *target = (Target){.width = width, .height = height};
    glGenFramebuffers(1, &target->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    target->color = gl_texture_create(width, height, internal_format);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, target->color, 0);
    if (with_depth) {
        target->depth = gl_texture_create(width, height, GL_DEPTH_COMPONENT32F);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, target->depth,
                               0);
    }
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE) return true;
    gl_target_destroy(target);
    return FAIL(error, ERROR_FAILED,
                "The graphics driver cannot draw an image of %dx%d pixels. Try a smaller size.",
                width, height);
}

void gl_target_destroy(Target *target) {
    glDeleteFramebuffers(1, &target->framebuffer);
    glDeleteTextures(1, &target->color);
    glDeleteTextures(1, &target->depth);
    *target = (Target){0};
}

void gl_target_bind(const Target *target) {
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glViewport(0, 0, target->width, target->height);
}

void gl_viewport(PixelRect rect) {
    glViewport(rect.x, rect.y, rect.width, rect.height);
}

const void *gl_buffer_offset(size_t bytes) {
    return (const void *)bytes; // NOLINT(performance-no-int-to-ptr)
}

void gl_vertex_floats(GLuint attribute, int count, size_t stride, size_t offset) {
    glEnableVertexAttribArray(attribute);
    glVertexAttribPointer(attribute, count, GL_FLOAT, GL_FALSE, (GLsizei)stride,
                          gl_buffer_offset(offset));
}

void gl_draw_screen(void) {
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

bool gl_target_is_finite(const Target *target) {
    size_t count = 4 * (size_t)target->width * (size_t)target->height, i = 0;
    float *values = NEW(float, count);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, target->framebuffer);
    glReadPixels(0, 0, target->width, target->height, GL_RGBA, GL_FLOAT, values);
    while (i < count && isfinite(values[i])) i++;
    free(values);
    return i == count;
}
