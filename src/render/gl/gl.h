// What every pass needs of OpenGL.
//
// A pass is entered with blending, depth testing, culling and scissoring off, depth writes on and
// glDepthFunc(GL_LEQUAL), and leaves them so. It binds its own program, vertex array and textures.
#pragma once

#include <glad/gl.h>
#include <stddef.h>

#include "base/error.h"
#include "render/prepare/floats.h"
#include "world/view.h"

enum { GL_FRAME_BLOCK_BINDING = 0 };

// File names are relative to shaders/. The loader writes the #version line, `defines` and
// render/gl/constants.h, and expands each `#include "name.glsl"` once. It binds the uniform block
// of shaders/frame.glsl.
typedef struct {
    const char *vertex;
    const char *fragment;        // may be NULL with `feedback`
    const char *defines;         // "#define A 1\n", or NULL
    const char *const *feedback; // NULL, or the NULL-ended outputs to capture, interleaved
} ProgramDef;

// 0 on failure. Release it with glDeleteProgram.
GLuint gl_program_create(const ProgramDef *def, Error *error);
// Has the program's sampler `name` read texture unit `unit` from now on.
void gl_program_set_sampler(GLuint program, const char *name, int unit);

// These set a uniform of the program, which must be in use.
void gl_set_float(GLuint program, const char *name, double value);
void gl_set_vec2(GLuint program, const char *name, double x, double y);
void gl_set_vec3(GLuint program, const char *name, vec3s value);
void gl_set_mat4(GLuint program, const char *name, mat4s value);

// OpenGL takes a place in a buffer as a pointer.
const void *gl_buffer_offset(size_t bytes);
// Feeds `count` floats to an attribute of the bound vertex array, from the bound array buffer.
void gl_vertex_floats(GLuint attribute, int count, size_t stride, size_t offset);

// Unfiltered and clamped, with undefined contents. GL_BGRA asks for bytes laid out as a window's.
GLuint gl_texture_create(int width, int height, GLenum internal_format);
void gl_texture_bind(int unit, GLuint texture);

// An image to draw into. It starts as {0}, which is safe to destroy.
typedef struct {
    GLuint framebuffer, color, depth; // the last two are textures; depth is 0 when it has none
    int width, height;
} Target;

bool gl_target_create(Target *target, int width, int height, GLenum internal_format,
                      bool with_depth, Error *error);
void gl_target_destroy(Target *target);
void gl_target_bind(const Target *target); // and sets the viewport to all of it
void gl_viewport(PixelRect rect);

// One triangle over the viewport, at the far plane, for a program that uses shaders/screen.vert.
// A vertex array must be bound: an empty one will do.
void gl_draw_screen(void);
// Whether every colour in it is a finite number. It reads all of it back.
bool gl_target_is_finite(const Target *target);
