#include "render/display/cpu_display.h"

#include "base/memory.h"
#include "base/workers.h"
#include "render/display/cpu_row.h"

// While other threads encode one slab of rows, this one reads the next and uploads the last.
enum { SLAB_COUNT = 4, JOB_ROWS = 16 };

// Two rows of the glow at the picture's width: an even one and an odd one.
typedef struct {
    float *values[2];
    int rows[2];
} WideGlow;

struct CpuDisplay {
    RowEncoder encode_row;
    Workers *workers;
    WideGlow *wide_glows; // one for each worker
    int width, height, row_length;
    Target finished;
    uint16_t *scene;
    uint8_t *bgra;
    float *glow; // the small image
    size_t glow_room;
};

typedef struct {
    const CpuDisplay *display;
    const Layers *layers;
    const Encoding *encoding;
    bool top_first;
    int first_row, end_row;
} Slab;

CpuDisplay *cpu_display_create(int width, int height) {
    RowEncoder encoder = cpu_row_encoder();
    Error unused; // the shader then does the work
    Workers *workers = encoder ? workers_create(0, &unused) : NULL;
    if (!workers) return NULL;
    CpuDisplay *display = NEW(CpuDisplay, 1);
    int row_length = (width + ROW_BATCH_PX - 1) / ROW_BATCH_PX * ROW_BATCH_PX;
    size_t row_values = 4 * (size_t)row_length;
    *display = (CpuDisplay){.encode_row = encoder,
                            .workers = workers,
                            .wide_glows = NEW(WideGlow, (size_t)workers_count(workers)),
                            .width = width,
                            .height = height,
                            .row_length = row_length,
                            .scene = NEW(uint16_t, (size_t)height * row_values),
                            .bgra = NEW(uint8_t, (size_t)height * row_values)};
    for (int i = 0; i < 2 * workers_count(workers); i++)
        display->wide_glows[i / 2].values[i % 2] = NEW(float, row_values);
    if (gl_target_create(&display->finished, width, height, GL_BGRA, false, &unused))
        return display;
    cpu_display_destroy(display);
    return NULL;
}

void cpu_display_destroy(CpuDisplay *display) {
    if (!display) return;
    gl_target_destroy(&display->finished);
    for (int i = 0; i < 2 * workers_count(display->workers); i++)
        free(display->wide_glows[i / 2].values[i % 2]);
    workers_destroy(display->workers);
    free(display->wide_glows);
    free(display->scene);
    free(display->bgra);
    free(display->glow);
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
    for (int i = 0; i < 2 * workers_count(display->workers); i++)
        display->wide_glows[i / 2].rows[i % 2] = -1;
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

static const float *wide_glow_row(const CpuDisplay *display, WideGlow *kept, const Target *glow,
                                  int row) {
    float *restrict wide = kept->values[row % 2];
    if (kept->rows[row % 2] == row) return wide;
    kept->rows[row % 2] = row;
    const float *restrict texels = &display->glow[4 * row * glow->width];
    float texels_per_px = (float)glow->width / (float)display->width;
    for (int x = 0; x < display->width; x++) {
        Between at = between_texels(x, texels_per_px, glow->width);
        const float *low = &texels[4 * at.low], *high = &texels[4 * at.high];
        for (int i = 0; i < 4; i++) wide[4 * x + i] = low[i] + (high[i] - low[i]) * at.share;
    }
    return wide;
}

static size_t row_start(const CpuDisplay *display, int y) {
    return 4 * (size_t)y * (size_t)display->row_length;
}

static void encode_rows(void *context, int job, int worker) {
    const Slab *slab = context;
    const CpuDisplay *display = slab->display;
    const FlakeLayer *flakes = &slab->layers->flakes;
    const Target *glow = slab->layers->glow;
    int first = slab->first_row + job * JOB_ROWS;
    for (int y = first; y < first + JOB_ROWS && y < slab->end_row; y++) {
        int place = slab->top_first ? display->height - 1 - y : y;
        Row row = {.y = y,
                   .length = display->row_length,
                   .bgra = &display->bgra[row_start(display, place)]};
        if (slab->layers->scene) row.scene = &display->scene[row_start(display, y)];
        if (flakes->halves)
            row.flakes = &flakes->halves[4 * (size_t)y * (size_t)flakes->row_length];
        if (glow) {
            Between at =
                between_texels(y, (float)glow->height / (float)display->height, glow->height);
            row.glow_low = wide_glow_row(display, &display->wide_glows[worker], glow, at.low);
            row.glow_high = wide_glow_row(display, &display->wide_glows[worker], glow, at.high);
            row.glow_share = at.share;
        }
        display->encode_row(&row, slab->encoding);
    }
}

static Slab nth_slab(Slab slab, int number) {
    slab.first_row = slab.display->height * number / SLAB_COUNT;
    slab.end_row = slab.display->height * (number + 1) / SLAB_COUNT;
    return slab;
}

static void read_scene(Slab slab) {
    const CpuDisplay *display = slab.display;
    if (!slab.layers->scene) return;
    gl_target_bind(slab.layers->scene);
    glReadPixels(0, slab.first_row, display->width, slab.end_row - slab.first_row, GL_RGBA,
                 GL_HALF_FLOAT, &display->scene[row_start(display, slab.first_row)]);
}

static void upload(Slab slab) {
    const CpuDisplay *display = slab.display;
    int y = slab.top_first ? display->height - slab.end_row : slab.first_row;
    gl_texture_bind(0, display->finished.color);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, y, display->width, slab.end_row - slab.first_row, GL_BGRA,
                    GL_UNSIGNED_BYTE, &display->bgra[row_start(display, y)]);
}

void cpu_display_draw(CpuDisplay *display, const Layers *layers, const Encoding *encoding,
                      const Target *picture) {
    int width = display->width, height = display->height;
    // A window keeps its top row first. Pixels laid out as it has them need only be copied.
    bool top_first = picture->framebuffer == 0;
    Slab slab = {display, layers, encoding, .top_first = top_first};
    if (layers->glow) read_glow(display, layers->glow);
    glPixelStorei(GL_PACK_ROW_LENGTH, display->row_length);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, display->row_length);
    read_scene(nth_slab(slab, 0));
    for (int number = 0; number < SLAB_COUNT; number++) {
        slab = nth_slab(slab, number);
        workers_start(display->workers, encode_rows, &slab,
                      (slab.end_row - slab.first_row + JOB_ROWS - 1) / JOB_ROWS);
        if (number + 1 < SLAB_COUNT) read_scene(nth_slab(slab, number + 1));
        if (number > 0) upload(nth_slab(slab, number - 1));
        workers_finish(display->workers);
    }
    upload(slab);
    glPixelStorei(GL_PACK_ROW_LENGTH, 0);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);

    gl_target_bind(picture);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, display->finished.framebuffer);
    glBlitFramebuffer(0, 0, width, height, 0, top_first ? height : 0, width, top_first ? 0 : height,
                      GL_COLOR_BUFFER_BIT, GL_NEAREST);
    gl_target_bind(picture);
}
