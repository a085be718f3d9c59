// Draws a frame on the processor, in three rounds of jobs: setting up, sampling the vehicle, and
// the bands of the screen.
#include "render/backend.h"

#include <assert.h>
#include <string.h>

#include "base/lanes.h"
#include "base/memory.h"
#include "render/canvas/surface.h"
#include "render/cpu/band.h"

typedef struct {
    CpuPicture picture;
    int width, height;
    uint32_t *own_pixels; // NULL when it draws into a window
    const CpuKernels *kernels;
    Workers *workers;
    Workspace *spaces;
} CpuBackend;

static void open_workspace(Workspace *space, int width) {
    space->row = (PixelRow){
        .width = width, .color = color_row_create(width), .nearness = plane_create((size_t)width)};
    space->nearest = (int32_t *)plane_create((size_t)width);
    space->glow = (GlowWorkspace){color_row_create(width), row_pair_create(width)};
    vehicle_workspace_open(&space->vehicle, width);
    flake_workspace_open(&space->flakes, width);
}

static void close_workspace(Workspace *space) {
    color_row_destroy(&space->row.color);
    plane_destroy(space->row.nearness);
    plane_destroy(space->nearest);
    for (int i = 0; i < WIDEST_LANES; i++) free(space->span_lists[i].spans);
    color_row_destroy(&space->glow.cells);
    row_pair_destroy(&space->glow.rows);
    vehicle_workspace_close(&space->vehicle);
    flake_workspace_close(&space->flakes);
}

static void *create(const BackendDef *def, __attribute__((unused)) Error *error) {
    CpuBackend *cpu = NEW(CpuBackend, 1);
    int width = cpu->width = def->def->width, height = cpu->height = def->def->height;
    if (def->window) {
        int window_width, window_height;
        window_size_px(def->window, &window_width, &window_height);
        assert(width == window_width && height == window_height);
    } else {
        cpu->own_pixels = NEW(uint32_t, (size_t)width * (size_t)height);
    }
    cpu->picture.pixels = def->window ? window_pixels(def->window) : cpu->own_pixels;
    cpu->picture.encoding = def->encoding;
    cpu->kernels = KERNEL_WIDEST(CPU_KERNELS, def->def->lanes);
    cpu->workers = def->workers;
    cpu->spaces = NEW(Workspace, (size_t)workers_count(def->workers));
    for (int i = 0; i < workers_count(def->workers); i++) open_workspace(&cpu->spaces[i], width);
    int glow_width = def->frame->lamps.glow_width;
    cpu->picture.lamps.glow_stretch = stretch_create(glow_width, (double)glow_width / width, width);
    cpu_flakes_open(&cpu->picture.flakes, def->frame);
    return cpu;
}

static void destroy(void *self) {
    CpuBackend *cpu = self;
    for (int i = 0; i < workers_count(cpu->workers); i++) close_workspace(&cpu->spaces[i]);
    cpu_scenery_release(&cpu->picture.scenery);
    cpu_vehicle_release(&cpu->picture.vehicle);
    stretch_destroy(&cpu->picture.lamps.glow_stretch);
    cpu_flakes_close(&cpu->picture.flakes);
    free(cpu->spaces);
    free(cpu->own_pixels);
    free(cpu);
}

static bool load(void *self, const Frame *frame, __attribute__((unused)) Error *error) {
    CpuBackend *cpu = self;
    cpu_flakes_load(&cpu->picture.flakes, frame);
    if (!frame->textures) return true;
    cpu_scenery_load(&cpu->picture.scenery, frame->textures, cpu->workers);
    cpu_vehicle_load(&cpu->picture.vehicle, frame);
    return true;
}

static int piece_count(const CpuPicture *picture) {
    return picture->frame->vehicle.rect.width ? (int)picture->vehicle.piece_count : 0;
}

// The longest jobs come first, so that the threads finish together.
static void set_up(void *context, int job, int worker) {
    const CpuBackend *cpu = context;
    const CpuPicture *picture = &cpu->picture;
    const Frame *frame = picture->frame;
    Workspace *space = &cpu->spaces[worker];
    int batch = job - 1, piece = batch - picture->flakes.batch_count,
        chunk = piece - piece_count(picture);
    if (chunk >= 0)
        cpu_scenery_set_up(&picture->scenery, frame, chunk);
    else if (piece >= 0)
        cpu->kernels->light_piece(&picture->vehicle, frame, piece, &space->vehicle);
    else if (batch >= 0)
        cpu_flakes_make_marks(&picture->flakes, frame, batch, &space->flakes);
    else if (frame->flurry)
        snow_draw_cloud(frame->snow);
}

static void sample_strip(void *context, int job, int worker) {
    const CpuBackend *cpu = context;
    const CpuVehicle *vehicle = &cpu->picture.vehicle;
    cpu->kernels->sample_strip(vehicle, cpu->picture.frame, vehicle->stale_strips[job],
                               &cpu->spaces[worker].vehicle);
}

static int band_count(const CpuBackend *cpu) {
    return (cpu->height + BAND_ROWS - 1) / BAND_ROWS;
}

// From the horizon outward, since the bands there have the most in them.
static void draw_band(void *context, int job, int worker) {
    const CpuBackend *cpu = context;
    int band = band_count(cpu) / 2 + (job % 2 ? -(job + 1) / 2 : job / 2);
    cpu->kernels->draw_band(&cpu->picture, band, &cpu->spaces[worker]);
}

static void find_shown_lamps(CpuPicture *picture) {
    const Frame *frame = picture->frame;
    picture->lamps.count = 0;
    for (size_t i = 0; i < frame->lamps.count; i++) {
        const LampSprite *lamp = &frame->lamps.sprites[i];
        if (!cpu_scenery_hides(&picture->scenery, &frame->view, lamp->centre, lamp->hidden_m))
            picture->lamps.shown[picture->lamps.count++] = lamp;
    }
}

static void draw(void *self, const Frame *frame) {
    CpuBackend *cpu = self;
    CpuPicture *picture = &cpu->picture;
    picture->frame = frame;
    for (int i = 0; i < workers_count(cpu->workers); i++) {
        cpu->spaces[i].flakes.in_view = 0;
        cpu->spaces[i].is_broken = false;
    }
    cpu_scenery_begin(&picture->scenery, frame);
    cpu_flakes_begin(&picture->flakes, frame);
    workers_start(cpu->workers, set_up, cpu,
                  1 + picture->flakes.batch_count + piece_count(picture) +
                      (int)picture->scenery.chunk_count);
    workers_finish(cpu->workers);

    bool has_vehicle = piece_count(picture) > 0;
    if (has_vehicle) cpu_vehicle_find_stale_strips(&picture->vehicle, frame);
    workers_start(cpu->workers, sample_strip, cpu,
                  has_vehicle ? (int)picture->vehicle.stale_count : 0);
    find_shown_lamps(picture);
    workers_finish(cpu->workers);
    if (has_vehicle) cpu_vehicle_find_mean(&picture->vehicle);

    workers_start(cpu->workers, draw_band, cpu, band_count(cpu));
    workers_finish(cpu->workers);
}

static void cover(void *self, const uint32_t *pixels, const PixelRect *rects, size_t count) {
    const CpuBackend *cpu = self;
    uint32_t *under = cpu->picture.pixels;
    for (const PixelRect *rect = rects; rect < rects + count; rect++)
        for (int y = rect->y; y < rect->y + rect->height; y++)
            for (int i = y * cpu->width + rect->x, end = i + rect->width; i < end; i++)
                if (pixels[i]) under[i] = pixel_over(pixels[i], under[i]);
}

static void read_pixels(void *self, uint8_t *rgb) {
    const CpuBackend *cpu = self;
    const uint32_t *pixel = cpu->picture.pixels, *end = pixel + (ptrdiff_t)cpu->width * cpu->height;
    for (; pixel < end; pixel++, rgb += 3) {
        uint32_t value = *pixel;
        rgb[0] = (uint8_t)(value >> 16), rgb[1] = (uint8_t)(value >> 8), rgb[2] = (uint8_t)value;
    }
}

static void read_coverage(void *self, PixelRect rect, float *coverage) {
    const CpuBackend *cpu = self;
    const CpuVehicle *vehicle = &cpu->picture.vehicle;
    for (int y = rect.y; y < rect.y + rect.height; y++)
        memcpy(&coverage[y * cpu->width + rect.x], &vehicle->coverage[y * vehicle->stride + rect.x],
               sizeof *coverage * (size_t)rect.width);
}

static int flakes_in_view(void *self) {
    const CpuBackend *cpu = self;
    int count = 0;
    for (int i = 0; i < workers_count(cpu->workers); i++) count += cpu->spaces[i].flakes.in_view;
    return count;
}

static bool is_broken(void *self) {
    const CpuBackend *cpu = self;
    for (int i = 0; i < workers_count(cpu->workers); i++)
        if (cpu->spaces[i].is_broken) return true;
    return false;
}

const BackendCalls BACKEND_CALLS_CPU = {.name = "cpu",
                                        .create = create,
                                        .destroy = destroy,
                                        .load = load,
                                        .draw = draw,
                                        .cover = cover,
                                        .read_pixels = read_pixels,
                                        .read_coverage = read_coverage,
                                        .flakes_in_view = flakes_in_view,
                                        .is_broken = is_broken};
