#include "render/cpu/kernels/passes.h"

_Static_assert(BAND_ROWS % LANES == 0, "spans are found for LANES rows");

static void fill_backdrop(const PixelRow *row, const Frame *frame, float opacity) {
    const ColorRow color = row->color;
    Lanes3 light = lanes3_scale(lanes3_all(frame->setting.horizon.raw), lanes_all(opacity));
    for (int x = 0; x < row->width; x += LANES) {
        row_store(&color, x, light);
        lanes_store(color.planes[3] + x, lanes_all(opacity));
        lanes_store(row->nearness + x, lanes_all(0));
    }
}

static void draw_row(const CpuPicture *picture, Workspace *space) {
    const Frame *frame = picture->frame;
    const PixelRow *row = &space->row;
    PixelRect vehicle = frame->vehicle.rect;
    const SpanList *spans = &space->span_lists[row->y % LANES];
    if (frame->scenery) {
        KERNEL(scenery_draw_row)(&picture->scenery, frame, spans, row, space->nearest);
    } else {
        fill_backdrop(row, frame, picture->encoding->backdrop);
    }
    if (row->y >= vehicle.y && row->y < vehicle.y + vehicle.height)
        KERNEL(vehicle_draw_row)(&picture->vehicle, frame, row);
    KERNEL(lamps_add_faces)(&picture->lamps, frame, row);
    bool overlay = picture->encoding->overlay;
    if (frame->flurry) {
        KERNEL(flakes_lay_over)(&picture->flakes, frame, row, overlay, &space->flakes);
    }
    bool glows = picture->lamps.count > 0;
    RowsBetween glow;
    if (glows) glow = KERNEL(lamps_glow_at)(&picture->lamps, frame, row->y, &space->glow);
    uint32_t *pixels = picture->pixels + (ptrdiff_t)(frame->view.height - 1 - row->y) * row->width;
    space->is_broken |=
        !KERNEL(encode_row)(row, frame, picture->encoding, glows ? &glow : NULL, pixels);
}

static void draw_band(const CpuPicture *picture, int band, Workspace *space) {
    const Frame *frame = picture->frame;
    int low = band * BAND_ROWS;
    int high = low + BAND_ROWS < frame->view.height ? low + BAND_ROWS : frame->view.height;
    if (frame->flurry) cpu_flakes_draw_band(&picture->flakes, frame, low, high, &space->flakes);
    row_pair_forget(&space->glow.rows);
    for (int y = low; y < high; y++) {
        if (y % LANES == 0) KERNEL(scenery_find_spans)(&picture->scenery, space->span_lists, y);
        space->row.y = y;
        draw_row(picture, space);
    }
}

const CpuKernels KERNEL(CPU_KERNELS) = {KERNEL(vehicle_light_piece), KERNEL(vehicle_sample_strip),
                                        draw_band};
