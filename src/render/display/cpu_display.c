#include "render/display/cpu_display.h"

#include "base/memory.h"
#include "render/display/cpu_row.h"

// So few rows stay in the cache from being read to being written.
enum { STRIP_ROWS = 16 };

struct CpuDisplay {
    RowEncoder encode_row;
    int width, height, row_length;
    Target finished;
    uint16_t *scene_strip;
    uint8_t *bgra_strip;
    float *glow; // the small image
    size_t glow_room;
    float *wide_glow[2]; // two of its rows at the picture's width: the even one and the odd one
    int wide_glow_row[2];
};

CpuDisplay *cpu_display_create(int width, int height) {
    RowEncoder encoder = cpu_row_encoder();
    if (!encoder) return NULL;
    CpuDisplay *display = NEW(CpuDisplay, 1);
    int row_length = (width + ROW_BATCH_PX - 1) / ROW_BATCH_PX * ROW_BATCH_PX;
    size_t row_values = 4 * (size_t)row_length;
    *display = (CpuDisplay){.encode_row = encoder,
                            .width = width,
                            .height = height,
                            .row_length = row_length,
                            .scene_strip = NEW(uint16_t, STRIP_ROWS * row_values),
                            .bgra_strip = NEW(uint8_t, STRIP_ROWS * row_values),
                            .wide_glow = {NEW(float, row_values), NEW(float, row_values)}};
    Error unused; // the shader then does the work
    if (gl_target_create(&display->finished, width, height, GL_BGRA, false, &unused))
        return display;
    cpu_display_destroy(display);
    return NULL;
}

void cpu_display_destroy(CpuDisplay *display) {
    if (!display) return;
    gl_target_destroy(&display->finished);
    free(display->scene_strip);
    free(display->bgra_strip);
    free(display->glow);
    free(display->wide_glow[0]);
    free(display->wide_glow[1]);
    free(display);
}

static void read_glow(CpuDisplay *display, const Target *glow) {
    size_t values = 4 * (size_t)glow->width * (size_t)glow->height;
    if (values > display->glow_room) {
        free(display->glow);
        display->glow = NEW(float, values);
        display->glow_room = values;
    }
    gl_target_bind(glow);
    glReadPixels(0, 0, glow->width, glow->height, GL_RGBA, GL_FLOAT, display->glow);
    display->wide_glow_row[0] = display->wide_glow_row[1] = -1;
}

// The two texels that a linear filter mixes at a pixel's centre.
typedef struct {
    int low, high;
    float share; // of the high one
} Between;

static Between between_texels(int pixel, float texels_per_px, int texel_count) {
    float place = ((float)pixel + 0.5F) * texels_per_px - 0.5F;
    if (place < 0) return (Between){0};
    int low = (int)place;
    return (Between){low, low + (low + 1 < texel_count), place - (float)low};
}

static const float *wide_glow_row(CpuDisplay *display, const Target *glow, int row) {
    float *restrict wide = display->wide_glow[row % 2];
    if (display->wide_glow_row[row % 2] == row) return wide;
    display->wide_glow_row[row % 2] = row;
    const float *restrict texels = &display->glow[4 * row * glow->width];
    float texels_per_px = (float)glow->width / (float)display->width;
    for (int x = 0; x < display->width; x++) {
        Between at = between_texels(x, texels_per_px, glow->width);
        const float *low = &texels[4 * at.low], *high = &texels[4 * at.high];
        for (int i = 0; i < 4; i++) wide[4 * x + i] = low[i] + (high[i] - low[i]) * at.share;
    }
    return wide;
}

static void encode_strip(CpuDisplay *display, const Layers *layers, const Encoding *encoding,
                         PixelRect strip, bool top_first) {
    const Target *glow = layers->glow;
    for (int i = 0; i < strip.height; i++) {
        int place = top_first ? strip.height - 1 - i : i;
        Row row = {.y = strip.y + i,
                   .length = display->row_length,
                   .bgra = &display->bgra_strip[4 * place * display->row_length]};
        if (layers->scene) row.scene = &display->scene_strip[4 * i * display->row_length];
        if (layers->flakes.halves)
            row.flakes =
                &layers->flakes.halves[4 * (size_t)row.y * (size_t)layers->flakes.row_length];
        if (glow) {
            Between at =
                between_texels(row.y, (float)glow->height / (float)display->height, glow->height);
            row.glow_low = wide_glow_row(display, glow, at.low);
            row.glow_high = wide_glow_row(display, glow, at.high);
            row.glow_share = at.share;
        }
        display->encode_row(&row, encoding);
    }
}

void cpu_display_draw(CpuDisplay *display, const Layers *layers, const Encoding *encoding,
                      const Target *picture) {
    int width = display->width, height = display->height;
    // A window keeps its top row first. Pixels laid out as it has them need only be copied.
    bool top_first = picture->framebuffer == 0;
    if (layers->glow) read_glow(display, layers->glow);
    if (layers->scene) gl_target_bind(layers->scene);
    gl_texture_bind(0, display->finished.color);
    glPixelStorei(GL_PACK_ROW_LENGTH, display->row_length);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, display->row_length);
    for (int y = 0; y < height; y += STRIP_ROWS) {
        int rows = (int)fmin(STRIP_ROWS, height - y);
        if (layers->scene)
            glReadPixels(0, y, width, rows, GL_RGBA, GL_HALF_FLOAT, display->scene_strip);
        encode_strip(display, layers, encoding, (PixelRect){0, y, width, rows}, top_first);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, top_first ? height - y - rows : y, width, rows,
                        GL_BGRA, GL_UNSIGNED_BYTE, display->bgra_strip);
    }
    glPixelStorei(GL_PACK_ROW_LENGTH, 0);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);

    gl_target_bind(picture);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, display->finished.framebuffer);
    glBlitFramebuffer(0, 0, width, height, 0, top_first ? height : 0, width, top_first ? 0 : height,
                      GL_COLOR_BUFFER_BIT, GL_NEAREST);
    gl_target_bind(picture);
}
