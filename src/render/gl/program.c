// Shader programs from the files in shaders/.
#include <stdio.h>
#include <string.h>

#include "base/buffer.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "render/gl/constants.h"
#include "render/gl/gl.h"

enum { SHADER_FILE_LIMIT = 16, SHADER_NAME_BYTES = 64 };

// One stage's text. A driver's messages name its files by their place in `names`.
typedef struct {
    Buffer text;
    size_t file_count;
    char names[SHADER_FILE_LIMIT][SHADER_NAME_BYTES];
} ShaderSource;

static bool source_has(const ShaderSource *source, const char *name) {
    for (size_t i = 0; i < source->file_count; i++)
        if (strcmp(source->names[i], name) == 0) return true;
    return false;
}

static char *read_shader(const char *name, Error *error) {
    char *relative = path_join("shaders", name);
    char *path = path_bundled(relative);
    size_t size = 0;
    char *text = path_read(path, LIMIT_TEXT_FILE_BYTES, &size, error);
    free(path);
    free(relative);
    if (!text) error->kind = ERROR_FAILED; // a broken installation, and no fault of the input
    return text;
}

static bool source_add_file(ShaderSource *source, const char *name, Error *error) {
    if (source_has(source, name)) return true;
    if (source->file_count == SHADER_FILE_LIMIT)
        return FAIL(error, ERROR_FAILED, "shaders/%s: a shader includes too many files.", name);
    size_t file = source->file_count++;
    snprintf(source->names[file], SHADER_NAME_BYTES, "%s", name);
    char *text = read_shader(name, error);
    if (!text) return false;

    bool ok = true;
    buffer_printf(&source->text, "#line 1 %zu\n", file);
    const char *line = text;
    for (int number = 1; ok && *line; number++) {
        size_t length = strcspn(line, "\n");
        char included[SHADER_NAME_BYTES];
        if (sscanf(line, "#include \"%63[^\"]\"", included) == 1) {
            ok = source_add_file(source, included, error);
            buffer_printf(&source->text, "#line %d %zu", number + 1, file);
        } else {
            buffer_add_bytes(&source->text, line, length);
        }
        buffer_add_char(&source->text, '\n');
        line += length + (line[length] == '\n');
    }
    free(text);
    return ok;
}

static bool compile(GLuint shader, const ShaderSource *source, Error *error) {
    const char *text = buffer_text(&source->text);
    glShaderSource(shader, 1, &text, NULL);
    glCompileShader(shader);
    GLint compiled = 0;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (compiled) return true;

    char log[1024] = "";
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    Buffer files = {0};
    for (size_t i = 0; i < source->file_count; i++)
        buffer_printf(&files, "%s%zu is %s", i ? ", " : "", i, source->names[i]);
    error_format(error, ERROR_FAILED, "The graphics driver refused a shader (file %s):\n%s",
                 buffer_text(&files), log);
    buffer_release(&files);
    return false;
}

static bool attach(GLuint program, GLenum stage, const char *name, const char *defines,
                   Error *error) {
    ShaderSource source = {0};
    buffer_printf(&source.text, "#version 330 core\n// %s\n%s", name, defines ? defines : "");
    shader_constants_add(&source.text);
    GLuint shader = glCreateShader(stage);
    bool ok = source_add_file(&source, name, error) && compile(shader, &source, error);
    if (ok) glAttachShader(program, shader);
    glDeleteShader(shader);
    buffer_release(&source.text);
    return ok;
}

static bool link_program(GLuint program, const ProgramDef *def, Error *error) {
    GLsizei captured = 0;
    while (def->feedback && def->feedback[captured]) captured++;
    if (captured)
        glTransformFeedbackVaryings(program, captured, def->feedback, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    GLint linked = 0;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked) return true;
    char log[1024] = "";
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return FAIL(error, ERROR_FAILED, "The graphics driver could not link shaders/%s:\n%s",
                def->vertex, log);
}

GLuint gl_program_create(const ProgramDef *def, Error *error) {
    GLuint program = glCreateProgram();
    bool ok = attach(program, GL_VERTEX_SHADER, def->vertex, def->defines, error) &&
              (!def->fragment ||
               attach(program, GL_FRAGMENT_SHADER, def->fragment, def->defines, error)) &&
              link_program(program, def, error);
    if (!ok) {
        glDeleteProgram(program);
        return 0;
    }
    GLuint block = glGetUniformBlockIndex(program, "Frame");
    if (block != GL_INVALID_INDEX) glUniformBlockBinding(program, block, GL_FRAME_BLOCK_BINDING);
    return program;
}

void gl_program_set_sampler(GLuint program, const char *name, int unit) {
    glUseProgram(program);
    glUniform1i(glGetUniformLocation(program, name), unit);
}

void gl_set_float(GLuint program, const char *name, double value) {
    glUniform1f(glGetUniformLocation(program, name), (float)value);
}

void gl_set_vec2(GLuint program, const char *name, double x, double y) {
    glUniform2f(glGetUniformLocation(program, name), (float)x, (float)y);
}

void gl_set_vec3(GLuint program, const char *name, vec3s value) {
    glUniform3fv(glGetUniformLocation(program, name), 1, value.raw);
}

void gl_set_mat4(GLuint program, const char *name, mat4s value) {
    glUniformMatrix4fv(glGetUniformLocation(program, name), 1, GL_FALSE, value.raw[0]);
}
