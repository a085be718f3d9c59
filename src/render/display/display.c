#include "render/display/display.h"

#include <string.h>

#include "base/buffer.h"
#include "base/maths.h"
#include "base/memory.h"
#include "render/display/cpu_display.h"
#include "world/vehicle/contrast.h"

#define TEXT_OF(...) #__VA_ARGS__
#define SHADER_DEFINE(name) "#define " #name " " EXPANDED_TEXT_OF(name) "\n"
#define EXPANDED_TEXT_OF(...) TEXT_OF(__VA_ARGS__)

// Software OpenGL pays for every fetch and takes no branch, so each set of layers has a program.
enum { WITH_SCENE = 1, WITH_FLAKES = 2, WITH_GLOW = 4, PROGRAM_COUNT = 8 };
enum { CODE_TABLE_POINTS = 4096, TOP_CODE = DISPLAY_CURVE_POINTS - 1 };

struct Display {
    Target picture; // for a window, only its size
    DisplayCurves curves;
    GLuint code_table; // 0 for sRGB
    GLuint programs[PROGRAM_COUNT], empty_array;
    CpuDisplay *cpu; // or NULL
    bool overlay;
    double veil;
};

DisplayCurves display_curves_srgb(void) {
    const Color primaries[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    DisplayCurves curves;
    for (int channel = 0; channel < 3; channel++)
        for (int code = 0; code <= TOP_CODE; code++)
            curves.luminance[channel][code] = (float)(color_luminance(primaries[channel]) *
                                                      srgb_to_linear((double)code / TOP_CODE));
    return curves;
}

static bool curves_match(const DisplayCurves *a, const DisplayCurves *b) {
    for (int channel = 0; channel < 3; channel++)
        for (int code = 0; code <= TOP_CODE; code++)
            if (fabsf(a->luminance[channel][code] - b->luminance[channel][code]) > 1e-5F)
                return false;
    return true;
}

// The code, with a fraction for the dither, that gives each share of a primary's full light. The
// table is spaced by the share's square root, which keeps it fine in the dark.
static GLuint create_code_table(const DisplayCurves *curves) {
    float *codes = NEW(float, 3 * (size_t)CODE_TABLE_POINTS);
    for (int channel = 0; channel < 3; channel++) {
        const float *curve = curves->luminance[channel];
        int code = 0;
        for (int i = 0; i < CODE_TABLE_POINTS; i++) {
            double light = curve[TOP_CODE] * pow((double)i / (CODE_TABLE_POINTS - 1), 2);
            while (code < TOP_CODE - 1 && curve[code + 1] < light) code++;
            double share = (light - curve[code]) / fmax(curve[code + 1] - curve[code], 1e-12);
            codes[channel * CODE_TABLE_POINTS + i] =
                (float)((code + clamp(share, 0, 1)) / TOP_CODE);
        }
    }
    GLuint table = gl_texture_create(CODE_TABLE_POINTS, 3, GL_R32F);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, CODE_TABLE_POINTS, 3, GL_RED, GL_FLOAT, codes);
    free(codes);
    return table;
}

static GLuint create_program(const Display *display, int layers, Error *error) {
    Buffer defines = {0};
    buffer_add(&defines,
               SHADER_DEFINE(SRGB_TERMS) SHADER_DEFINE(DITHER_STEPS) SHADER_DEFINE(DITHER_CODES));
    if (layers & WITH_SCENE) buffer_add(&defines, "#define SCENE\n");
    if (layers & WITH_FLAKES) buffer_add(&defines, "#define FLAKES\n");
    if (layers & WITH_GLOW) buffer_add(&defines, "#define GLOW\n");
    if (display->overlay) buffer_add(&defines, "#define OVERLAY\n");
    if (display->code_table) buffer_add(&defines, "#define CALIBRATED\n");
    ProgramDef def = {"screen.vert", "display.frag", buffer_text(&defines), NULL};
    GLuint program = gl_program_create(&def, error);
    buffer_release(&defines);
    if (!program) return 0;
    gl_program_set_sampler(program, "scene", 0);
    gl_program_set_sampler(program, "flakes", 1);
    gl_program_set_sampler(program, "glow", 2);
    gl_program_set_sampler(program, "code_table", 3);
    const DisplayCurves *curves = &display->curves;
    gl_set_color(program, "primaries",
                 (Color){curves->luminance[0][TOP_CODE], curves->luminance[1][TOP_CODE],
                         curves->luminance[2][TOP_CODE]});
    gl_set_float(program, "black", display_luminance(display, (const uint8_t[]){0, 0, 0}));
    return program;
}

static bool create_parts(Display *display, const RendererDef *def, Error *error) {
    display->curves = display_curves_srgb();
    if (def->curves && !curves_match(def->curves, &display->curves)) {
        display->curves = *def->curves;
        display->code_table = create_code_table(def->curves);
    }
    if (!display->code_table && def->backend != BACKEND_GL && gl_is_software())
        display->cpu = cpu_display_create(def->width, def->height);
    glGenVertexArrays(1, &display->empty_array);
    for (int layers = 0; layers < PROGRAM_COUNT; layers++) {
        display->programs[layers] = create_program(display, layers, error);
        if (!display->programs[layers]) return false;
    }
    display->picture = (Target){.width = def->width, .height = def->height};
    return !def->offscreen ||
           gl_target_create(&display->picture, def->width, def->height, GL_BGRA, false, error);
}

Display *display_create(const RendererDef *def, Error *error) {
    Display *display = NEW(Display, 1);
    display->overlay = def->overlay;
    display->veil = def->veil;
    if (create_parts(display, def, error)) return display;
    display_destroy(display);
    return NULL;
}

void display_destroy(Display *display) {
    if (!display) return;
    for (int layers = 0; layers < PROGRAM_COUNT; layers++)
        glDeleteProgram(display->programs[layers]);
    glDeleteVertexArrays(1, &display->empty_array);
    glDeleteTextures(1, &display->code_table);
    cpu_display_destroy(display->cpu);
    gl_target_destroy(&display->picture);
    free(display);
}

bool display_reads_memory(const Display *display) {
    return display->cpu != NULL;
}

static void draw_with_shader(const Display *display, const Layers *layers,
                             const Encoding *encoding) {
    GLuint program =
        display
            ->programs[(layers->scene ? WITH_SCENE : 0) |
                       (layers->flakes.texture ? WITH_FLAKES : 0) | (layers->glow ? WITH_GLOW : 0)];
    gl_target_bind(&display->picture);
    glUseProgram(program);
    gl_set_color(program, "horizon", encoding->horizon);
    gl_set_float(program, "exposure", encoding->exposure);
    gl_set_vec2(program, "shoulder", encoding->knee, encoding->bend);
    gl_set_float(program, "veil", encoding->veil);
    gl_texture_bind(3, display->code_table);
    gl_texture_bind(2, layers->glow ? layers->glow->color : 0);
    gl_texture_bind(1, layers->flakes.texture);
    gl_texture_bind(0, layers->scene ? layers->scene->color : 0);
    glBindVertexArray(display->empty_array);
    gl_draw_screen();
}

void display_draw(const Display *display, const Layers *layers, const Stage *stage) {
    double knee = contrast_knee(&stage->params);
    Encoding encoding = {.horizon = stage->sky.horizon,
                         .exposure = stage->params.exposure,
                         .knee = knee,
                         .bend = 0.25 / fmax(1 - knee, 1e-6),
                         .overlay = display->overlay,
                         .veil = display->veil};
    if (display->cpu && !layers->flakes.texture)
        cpu_display_draw(display->cpu, layers, &encoding, &display->picture);
    else
        draw_with_shader(display, layers, &encoding);
}

void display_read_pixels(const Display *display, uint8_t *rgb) {
    int width = display->picture.width, height = display->picture.height;
    gl_target_bind(&display->picture);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, rgb);
    size_t row_bytes = 3 * (size_t)width;
    uint8_t *spare = NEW(uint8_t, row_bytes);
    for (size_t low = 0, high = (size_t)height - 1; low < high; low++, high--) {
        memcpy(spare, rgb + low * row_bytes, row_bytes);
        memcpy(rgb + low * row_bytes, rgb + high * row_bytes, row_bytes);
        memcpy(rgb + high * row_bytes, spare, row_bytes);
    }
    free(spare);
}

double display_luminance(const Display *display, const uint8_t *rgb) {
    const DisplayCurves *curves = &display->curves;
    return (double)curves->luminance[0][rgb[0]] + curves->luminance[1][rgb[1]] +
           curves->luminance[2][rgb[2]];
}
