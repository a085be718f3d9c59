// Lays a band's flakes and the cloud over its rows. shaders/flakes/resolve.frag is its twin.
#include "render/cpu/kernels/passes.h"
#include "render/cpu/kernels/rows.h"

typedef struct {
    Lanes3 color; // premultiplied
    Lanes opacity;
} Layer;

// With the series exp(t) = 1 + t q, a pixel of optical depth t passes 1 / (1 + t q) of what is
// behind it, and its mean colour, sums / t, fills the rest.
LANES_INLINE Layer laid_over(const Pixel *pixels, Layer behind, FlakeBlending blending) {
    Lanes sums[4];
    lanes_load_channels((const float *)pixels, sums);
    Lanes3 color = {sums[0], sums[1], sums[2]};
    Lanes depth = sums[3];
    if (blending == BLENDING_ADDITIVE)
        return (Layer){lanes3_add(color, behind.color), behind.opacity};
    if (blending == BLENDING_SORTED)
        return (Layer){lanes3_step(color, behind.color, 1 - depth),
                       depth + behind.opacity * (1 - depth)};
    Lanes q = 1 + depth * (0.5F + depth * (1.0F / 6)), through = 1 / (1 + depth * q);
    return (Layer){lanes3_scale(lanes3_step(behind.color, color, q), through),
                   1 - (1 - behind.opacity) * through};
}

LANES_INLINE Layer layer_between(const RowsBetween *rows, int x) {
    return (Layer){color_between(rows, x), plane_between(rows, 3, x)};
}

typedef struct {
    const CpuFlakes *flakes;
    const Frame *frame;
    FlakeWorkspace *space;
} FlakeSource;

static void make_cloud_row(const void *context, int number, const ColorRow *wide) {
    const FlakeSource *source = context;
    const Cloud *cloud = snow_cloud(source->frame->snow);
    const Strip *grid = &cloud->levels[0];
    const Pixel *pixels = strip_row(grid, number < 0            ? 0
                                          : number < grid->high ? number
                                                                : grid->high - 1);
    const ColorRow cells = source->space->cells;
    int x = 0;
    for (; x + LANES <= grid->width; x += LANES) {
        Lanes channels[4];
        lanes_load_channels((const float *)(pixels + x), channels);
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++) lanes_store(cells.planes[i] + x + 1, channels[i]);
    }
    for (; x < grid->width; x++)
        for (int i = 0; i < 4; i++) cells.planes[i][x + 1] = pixels[x][i];
    row_stretch(&source->flakes->faint_from_cloud, &cells, wide, 4);
}

static void make_faint_row(const void *context, int number, const ColorRow *wide) {
    const FlakeSource *source = context;
    FlakeWorkspace *space = source->space;
    const Cloud *cloud = snow_cloud(source->frame->snow);
    const ColorRow cells = space->cells;
    const Pixel *pixels = strip_row(&space->faint, number);
    FlakeBlending blending = source->frame->blending;
    bool has_cloud = !cloud->is_empty;
    RowsBetween behind = {0};
    if (has_cloud)
        behind = rows_between(&space->cloud_rows,
                              ((float)number + 0.5F) * 2 / (float)cloud->cell_px - 0.5F,
                              make_cloud_row, source);
    for (int x = 0, width = space->faint.width; x < width; x += LANES) {
        Layer layer =
            laid_over(pixels + x, has_cloud ? layer_between(&behind, x) : (Layer){0}, blending);
        row_store(&cells, x + 1, layer.color);
        lanes_store(cells.planes[3] + x + 1, layer.opacity);
    }
    row_stretch(&source->flakes->sharp_from_faint, &cells, wide, 4);
}

// The veil takes the flakes' contrast, and leaves them their share of hiding the vehicle.
LANES_INLINE void lay_row_over(const PixelRow *row, const Pixel *pixels, RowsBetween behind,
                               const FrameSetting *setting, FlakeBlending blending, float veil,
                               bool keeps_opacity) {
    const ColorRow color = row->color;
    for (int x = 0, width = row->width; x < width; x += LANES) {
        Layer layer = laid_over(pixels + x, layer_between(&behind, x), blending);
        if (veil > 0)
            layer.color = lanes3_mix(layer.color,
                                     lanes3_scale(lanes3_all(setting->horizon.raw), layer.opacity),
                                     lanes_all(veil));
        row_store(&color, x, lanes3_step(layer.color, row_load(&color, x), 1 - layer.opacity));
        if (keeps_opacity)
            lanes_store(color.planes[3] + x,
                        lanes_mix(lanes_load(color.planes[3] + x), lanes_all(1), layer.opacity));
    }
}

void KERNEL(flakes_lay_over)(const CpuFlakes *flakes, const Frame *frame, const PixelRow *row,
                             bool keeps_opacity, FlakeWorkspace *space) {
    RowsBetween behind = rows_between(&space->faint_rows, 0.5F * (float)row->y - 0.25F,
                                      make_faint_row, &(FlakeSource){flakes, frame, space});
    const Pixel *pixels = strip_row(&space->sharp, row->y);
    const FrameSetting *setting = &frame->setting;
    // The usual case gets a loop with no tests in it.
    if (frame->blending == BLENDING_ORDER_INDEPENDENT && setting->veil <= 0 && !keeps_opacity)
        lay_row_over(row, pixels, behind, setting, BLENDING_ORDER_INDEPENDENT, 0, false);
    else
        lay_row_over(row, pixels, behind, setting, frame->blending, setting->veil, keeps_opacity);
}
