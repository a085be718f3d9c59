// Each sample holds one key: its depth above its triangle's ID. The least key is then the nearest
// triangle, and colour is worked out only for what shows.
#include "render/vehicle/cpu_raster.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"

enum { ID_MASK = RASTER_TRIANGLE_LIMIT, NO_TRIANGLE = ID_MASK };
enum { COLUMN_LIMIT = N * (LARGEST_TILE_PX + 1) };
static const double FARTHEST_KEY = 0x7f000000;

typedef float Four __attribute__((vector_size(16)));

// A triangle's shade at sample (i, j) is origin + i per_i + j per_j.
typedef struct {
    Four origin, per_i, per_j;
} Shade;

// Places are in samples, with their centres at whole numbers.
typedef struct {
    double i, j, depth;
} Point;

struct CpuRaster {
    int32_t keys[LARGEST_SAMPLE_SIDE * LARGEST_SAMPLE_SIDE];
    Shade shades[RASTER_TRIANGLE_LIMIT + 1];
    PixelSum sums[LARGEST_TILE_PX * LARGEST_TILE_PX];
    struct {
        int key_index;
        float i, j;
    } columns[COLUMN_LIMIT]; // the sample of each in the tile's bottom row of pixels
};

CpuRaster *cpu_raster_create(void) {
    return NEW(CpuRaster, 1);
}

void cpu_raster_destroy(CpuRaster *raster) {
    free(raster);
}

static Point point_of(const LitCorner *corner, int side) {
    double per_w = 0.5 / corner->clip[3];
    return (Point){(corner->clip[0] * per_w + 0.5) * side - 0.5,
                   (corner->clip[1] * per_w + 0.5) * side - 0.5,
                   (corner->clip[2] * per_w + 0.5) * FARTHEST_KEY};
}

static double bounded(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
}

// The first sample at or past `place`.
static int sample_from(double place, int side) {
    double inside = bounded(place, 0, side);
    return (int)inside + ((int)inside < inside);
}

// Twice the area, which is positive for a front face, and the slopes of values at the corners.
typedef struct {
    double area;
    double per_i[2], per_j[2]; // for the rise to the second corner, and to the third
} Slopes;

static Slopes slopes_of(const Point *p) {
    double i1 = p[1].i - p[0].i, j1 = p[1].j - p[0].j, i2 = p[2].i - p[0].i, j2 = p[2].j - p[0].j;
    double area = i1 * j2 - i2 * j1, inverse = area != 0 ? 1 / area : 0;
    return (Slopes){area, {j2 * inverse, -j1 * inverse}, {-i2 * inverse, i1 * inverse}};
}

static Shade shade_of(const LitCorner *corners, const Point *p, const Slopes *slopes) {
    const double STEEPEST = 20; // past this, floats would lose a sliver's shade in its slopes
    Four at[3];
    for (int k = 0; k < 3; k++) memcpy(&at[k], corners[k].shade, sizeof(Four));
    const double *per_i = slopes->per_i, *per_j = slopes->per_j;
    if (fabs(per_i[0]) + fabs(per_i[1]) + fabs(per_j[0]) + fabs(per_j[1]) > STEEPEST)
        return (Shade){.origin = (at[0] + at[1] + at[2]) / 3};
    Shade shade = {.per_i = (at[1] - at[0]) * (float)per_i[0] + (at[2] - at[0]) * (float)per_i[1],
                   .per_j = (at[1] - at[0]) * (float)per_j[0] + (at[2] - at[0]) * (float)per_j[1]};
    shade.origin = at[0] - shade.per_i * (float)p[0].i - shade.per_j * (float)p[0].j;
    return shade;
}

static void fill_span(int32_t *restrict keys, int count, uint32_t depth, uint32_t step,
                      uint32_t id) {
    for (int i = 0; i < count; i++, depth += step) {
        int32_t key = (int32_t)((depth & ~(uint32_t)ID_MASK) | id);
        keys[i] = key < keys[i] ? key : keys[i];
    }
}

static void order_upward(Point *a, Point *b) {
    if (a->j <= b->j) return;
    Point lower = *b;
    *b = *a;
    *a = lower;
}

// Each edge is run from its lower end, so two triangles that share it leave no crack.
static void fill_triangle(int32_t *keys, int side, const Point *p, const Slopes *slopes,
                          uint32_t id) {
    double rise[2] = {p[1].depth - p[0].depth, p[2].depth - p[0].depth};
    double per_i = rise[0] * slopes->per_i[0] + rise[1] * slopes->per_i[1];
    double per_j = rise[0] * slopes->per_j[0] + rise[1] * slopes->per_j[1];
    uint32_t step = (uint32_t)(int32_t)bounded(per_i, -FARTHEST_KEY, FARTHEST_KEY);
    Point up[3] = {p[0], p[1], p[2]};
    order_upward(&up[0], &up[1]);
    order_upward(&up[1], &up[2]);
    order_upward(&up[0], &up[1]);
    double long_slope = (up[2].i - up[0].i) / (up[2].j - up[0].j);
    for (const Point *from = up; from < up + 2; from++) {
        int j = sample_from(from->j, side), end_j = sample_from(from[1].j, side);
        double slope = j < end_j ? (from[1].i - from->i) / (from[1].j - from->j) : 0;
        for (; j < end_j; j++) {
            int a = sample_from(up[0].i + (j - up[0].j) * long_slope, side);
            int b = sample_from(from->i + (j - from->j) * slope, side), first = a < b ? a : b;
            double depth = p[0].depth + (first - p[0].i) * per_i + (j - p[0].j) * per_j;
            fill_span(&keys[j * side + first], abs(a - b),
                      (uint32_t)bounded(depth, 0, FARTHEST_KEY), step, id);
        }
    }
}

static bool misses_square(const Point *p, int side) {
    return (p[0].i < 0 && p[1].i < 0 && p[2].i < 0) ||
           (p[0].i > side && p[1].i > side && p[2].i > side);
}

static void lay_columns(CpuRaster *raster, const Tile *tile) {
    for (int column = 0; column < N * tile->j_origin; column++) {
        int i = (M * column + N - 1) / N, j = M * i - column + tile->j_origin;
        raster->columns[column].key_index = j * tile->side + i;
        raster->columns[column].i = (float)i;
        raster->columns[column].j = (float)j;
    }
}

// As shaders/vehicle_resolve.frag does: the two columns at a pixel's ends are shared.
static PixelSum sum_pixel(const CpuRaster *raster, const Tile *tile, int x, int y) {
    double start = N * x + tile->lean_columns + (y + 0.5) / LEAN_ROWS;
    int first = (int)start;
    float cut = (float)(start - first);
    const int32_t *keys = &raster->keys[y * (1 + M * tile->side)];
    Four shade = {0};
    PixelSum sum = {0};
#pragma GCC unroll 18
    for (int k = 0; k <= N; k++) {
        int id = keys[raster->columns[first + k].key_index] & ID_MASK;
        const Shade *from = &raster->shades[id];
        float weight = k == 0 ? 1 - cut : k == N ? cut : 1;
        shade += weight * (from->origin + from->per_i * (raster->columns[first + k].i + (float)y) +
                           from->per_j * (raster->columns[first + k].j + (float)(M * y)));
        sum.coverage += weight * (float)(id != NO_TRIANGLE);
    }
    memcpy(sum.shade, &shade, sizeof shade);
    return sum;
}

const PixelSum *cpu_raster_draw(CpuRaster *raster, const Tile *tile, const LitCorner *corners,
                                size_t triangle_count, bool cull_back_faces) {
    int side = tile->side;
    for (int i = 0; i < side * side; i++) raster->keys[i] = INT32_MAX;
    // IDs count down, so that the later of two triangles at one depth wins, as in OpenGL.
    uint32_t id = NO_TRIANGLE;
    for (const LitCorner *at = corners; at < corners + 3 * triangle_count; at += 3) {
        Point p[3] = {point_of(at, side), point_of(at + 1, side), point_of(at + 2, side)};
        Slopes slopes = slopes_of(p);
        if (!((cull_back_faces ? slopes.area : fabs(slopes.area)) > 0) || misses_square(p, side))
            continue;
        raster->shades[--id] = shade_of(at, p, &slopes);
        fill_triangle(raster->keys, side, p, &slopes, id);
    }
    lay_columns(raster, tile);
    PixelSum *sum = raster->sums;
    for (int y = 0; y < tile->rect.height; y++)
        for (int x = 0; x < tile->rect.width; x++) *sum++ = sum_pixel(raster, tile, x, y);
    return raster->sums;
}
