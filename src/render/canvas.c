#include "render/canvas.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#include <utf8proc.h>

#include "base/memory.h"
#include "platform/window.h"
#include "render/font.h"
#include "render/gl.h"

static const float LINE_HEIGHT = 1.3f, BASELINE = 0.98f; // in units of the text's size

// One instance: a rectangle of the screen, and the rectangle of the atlas that covers it.
typedef struct {
    float screen[4], atlas[4];
    Ink ink;
} Quad;

struct Canvas {
    int width, height;
    Font *font;
    GLuint program, layout, buffer;
    Quad *quads;
    size_t count, capacity;
};

static void describe_quads(Canvas *canvas) {
    glGenVertexArrays(1, &canvas->layout);
    glGenBuffers(1, &canvas->buffer);
    glBindVertexArray(canvas->layout);
    glBindBuffer(GL_ARRAY_BUFFER, canvas->buffer);
    const size_t offsets[] = {offsetof(Quad, screen), offsetof(Quad, atlas), offsetof(Quad, ink)};
    for (GLuint i = 0; i < COUNT_OF(offsets); i++) {
        bool is_ink = offsets[i] == offsetof(Quad, ink);
        // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes offsets as pointers.
        const void *offset = (const void *)offsets[i];
        glVertexAttribPointer(i, 4, is_ink ? GL_UNSIGNED_BYTE : GL_FLOAT, is_ink, sizeof(Quad),
                              offset);
        glVertexAttribDivisor(i, 1);
        glEnableVertexAttribArray(i);
    }
}

Canvas *canvas_create(int width, int height, Error *error) {
    if (!gladLoadGL(window_gl_function)) {
        error_format(error, ERROR_FAILED, "cannot load OpenGL's functions.");
        return NULL;
    }
    glDisable(GL_DITHER);
    Canvas *canvas = NEW(Canvas, 1);
    canvas->width = width;
    canvas->height = height;
    canvas->font = font_create(error);
    if (canvas->font)
        canvas->program = gl_program_create(
            &(ProgramDef){.vertex = "canvas.vert", .fragment = "canvas.frag"}, error);
    if (!canvas->program) {
        canvas_destroy(canvas);
        return NULL;
    }
    glUseProgram(canvas->program);
    glUniform2f(glGetUniformLocation(canvas->program, "size_px"), (float)width, (float)height);
    describe_quads(canvas);
    return canvas;
}

void canvas_destroy(Canvas *canvas) {
    if (!canvas) return;
    glDeleteBuffers(1, &canvas->buffer);
    glDeleteVertexArrays(1, &canvas->layout);
    glDeleteProgram(canvas->program);
    font_destroy(canvas->font);
    free(canvas->quads);
    free(canvas);
}

static void add_quad(Canvas *canvas, Quad quad) {
    RESERVE(canvas->quads, canvas->capacity, canvas->count + 1);
    canvas->quads[canvas->count++] = quad;
}

void canvas_rect(Canvas *canvas, float x, float y, float width, float height, Ink ink) {
    add_quad(canvas, (Quad){{x, y, width, height}, {0.5f, 0.5f, 0, 0}, ink});
}

void canvas_flush(Canvas *canvas) {
    if (canvas->count == 0) return;
    glViewport(0, 0, canvas->width, canvas->height);
    glUseProgram(canvas->program);
    gl_texture_bind(0, font_texture(canvas->font));
    glBindVertexArray(canvas->layout);
    glBindBuffer(GL_ARRAY_BUFFER, canvas->buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(canvas->count * sizeof(Quad)), canvas->quads,
                 GL_STREAM_DRAW);
    glEnable(GL_BLEND);
    glBlendEquation(GL_FUNC_ADD);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)canvas->count);
    glDisable(GL_BLEND);
    canvas->count = 0;
}

// Moves `text` past the character that it returns. At `end` it returns 0.
static int take_character(const char **text, const char *end) {
    if (*text >= end) return 0;
    utf8proc_int32_t character = 0;
    utf8proc_ssize_t length =
        utf8proc_iterate((const utf8proc_uint8_t *)*text, end - *text, &character);
    *text += length > 0 ? length : 1;
    if (length <= 0) return 0xFFFD;
    return character == '\t' || character == '\r' ? ' ' : character;
}

static int peek_character(const char *text, const char *end) {
    return take_character(&text, end);
}

typedef struct {
    const char *start, *end;
    const char *rest; // where the next line starts, or NULL
    float width_px;
} Line;

// Breaks at the last space that fits, or inside a word that is wider than the line.
static Line fit_line(const Font *font, const char *text, int size_px, float wrap_px) {
    const char *end = text + strcspn(text, "\n");
    Line whole = {text, end, *end ? end + 1 : NULL, 0}, at_space = {0};
    for (const char *at = text; at < end;) {
        const char *before = at;
        int character = take_character(&at, end);
        float advance_px = font_advance_px(font, character, peek_character(at, end), size_px);
        if (character == ' ')
            at_space = (Line){text, before, at, whole.width_px};
        else if (wrap_px > 0 && whole.width_px + advance_px > wrap_px && before > text)
            return at_space.start ? at_space : (Line){text, before, before, whole.width_px};
        whole.width_px += advance_px;
    }
    return whole;
}

static void add_line(Canvas *canvas, const Line *line, float x, float baseline, int size_px,
                     Ink ink) {
    for (const char *at = line->start; at < line->end;) {
        int character = take_character(&at, line->end);
        Glyph glyph = {0};
        float whole_x = floorf(x), shift_px = fminf(x - whole_x, 0.999f);
        while (!font_glyph(canvas->font, character, size_px, shift_px, &glyph)) {
            canvas_flush(canvas);
            font_empty_atlas(canvas->font);
        }
        float width = (float)glyph.width, height = (float)glyph.height;
        if (width > 0)
            add_quad(canvas, (Quad){{whole_x + (float)glyph.left, baseline + (float)glyph.top,
                                     width, height},
                                    {(float)glyph.atlas_x, (float)glyph.atlas_y, width, height},
                                    ink});
        x += font_advance_px(canvas->font, character, peek_character(at, line->end), size_px);
    }
}

static float lay_out(Canvas *canvas, float x, float y, TextStyle style, const char *text,
                     bool draw) {
    int size_px = (int)fmaxf(1, roundf(style.size_px));
    float share_left_of_x = style.align == ALIGN_CENTRE ? 0.5f : style.align == ALIGN_RIGHT ? 1 : 0;
    float height = 0;
    while (text) {
        Line line = fit_line(canvas->font, text, size_px, style.wrap_px);
        if (draw)
            add_line(canvas, &line, x - share_left_of_x * line.width_px,
                     roundf(y + height + BASELINE * (float)size_px), size_px, style.ink);
        height += roundf(LINE_HEIGHT * (float)size_px);
        text = line.rest;
    }
    return height;
}

float canvas_text(Canvas *canvas, float x, float y, TextStyle style, const char *utf8) {
    return lay_out(canvas, x, y, style, utf8, true);
}

float canvas_text_height(Canvas *canvas, TextStyle style, const char *utf8) {
    return lay_out(canvas, 0, 0, style, utf8, false);
}

uint32_t canvas_missing_character(const Canvas *canvas, const char *utf8) {
    for (const char *end = utf8 + strlen(utf8); utf8 < end;) {
        int character = take_character(&utf8, end);
        if (character != '\n' && !font_has(canvas->font, character)) return (uint32_t)character;
    }
    return 0;
}
