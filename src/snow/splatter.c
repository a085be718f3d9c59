// Two rounds of jobs. The first turns each run of clusters into marks, sorted by band. The second
// draws each band from every run in turn, so the order of its sums is fixed.
#include "snow/splatter.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"
#include "platform/workers.h"
#include "snow/marks.h"

// What one thread works in.
typedef struct {
    Sheaf sheaf;
    Pixel *band;
    Pixel *cloud_rows[2]; // the even and the odd row in use, at the screen's width
    int in_view;
} Bench;

struct Splatter {
    Snow *snow;
    Workers *workers;
    Bench *benches;
    int width, height, stride; // the width is even, and the stride has room for streaks
    uint16_t *halves;
    Marks *marks;
    size_t marks_capacity;
    // Of the frame:
    const Flurry *flurry;
    bool additive;
    int run_count;
};

Splatter *splatter_create(Snow *snow, int width, int height, int threads, Error *error) {
    Workers *workers = workers_create(threads, error);
    if (!workers) return NULL;
    Splatter *splatter = NEW(Splatter, 1);
    width += width % 2;
    // An odd stride keeps the rows of a steep streak from competing for the same cache lines.
    int stride = (width + 2 * STREAK_GUARD_PX + 4) | 4;
    *splatter = (Splatter){.snow = snow,
                           .workers = workers,
                           .benches = NEW(Bench, (size_t)workers_count(workers)),
                           .width = width,
                           .height = height,
                           .stride = stride,
                           .halves = NEW(uint16_t, 4 * (size_t)width * (size_t)height)};
    for (int i = 0; i < workers_count(workers); i++) {
        Bench *bench = &splatter->benches[i];
        bench->band = NEW(Pixel, (size_t)stride * (BAND_ROWS + 2 * STREAK_GUARD_PX + 1));
        for (int row = 0; row < 2; row++) bench->cloud_rows[row] = NEW(Pixel, (size_t)width);
    }
    return splatter;
}

void splatter_destroy(Splatter *splatter) {
    if (!splatter) return;
    for (int i = 0; i < workers_count(splatter->workers); i++) {
        free(splatter->benches[i].band);
        for (int row = 0; row < 2; row++) free(splatter->benches[i].cloud_rows[row]);
    }
    workers_destroy(splatter->workers);
    free(splatter->benches);
    free(splatter->halves);
    free(splatter->marks);
    free(splatter);
}

void splatter_prepare(Splatter *splatter) {
    size_t runs = snow_flake_room(splatter->snow) / SHEAF_LIMIT + 1;
    if (runs <= splatter->marks_capacity) return;
    free(splatter->marks);
    splatter->marks = NEW(Marks, runs);
    splatter->marks_capacity = runs;
    // Touches every page now, and not during the first frames.
    memset(splatter->marks, 1, runs * sizeof(Marks));
}

static void make_marks(void *context, int job, int worker) {
    Splatter *splatter = context;
    if (job == 0) {
        snow_draw_cloud(splatter->snow);
        return;
    }
    const Cloud *cloud = snow_cloud(splatter->snow);
    const FlurrySetting *setting = &splatter->flurry->setting;
    Bench *bench = &splatter->benches[worker];
    int size = SHEAF_LIMIT / setting->cluster_size, first = (job - 1) * size;
    int left = (int)splatter->flurry->cluster_count - first;
    cloud->kernels.place(setting, splatter->flurry->clusters + first, left < size ? left : size,
                         &bench->sheaf);
    bench->in_view += cloud->kernels.project(setting, &bench->sheaf);
    cloud->kernels.light(setting, 0, setting->light_count, &bench->sheaf);
    marks_make(&splatter->marks[job - 1], &bench->sheaf, setting, cloud->sprites);
}

void splatter_begin(Splatter *splatter, const Flurry *flurry, bool additive) {
    size_t flakes = flurry->cluster_count * (size_t)flurry->setting.cluster_size;
    size_t runs = (flakes + SHEAF_LIMIT - 1) / SHEAF_LIMIT;
    RESERVE(splatter->marks, splatter->marks_capacity, runs);
    splatter->flurry = flurry;
    splatter->additive = additive;
    splatter->run_count = (int)runs;
    for (int i = 0; i < workers_count(splatter->workers); i++) splatter->benches[i].in_view = 0;
    workers_start(splatter->workers, make_marks, splatter, splatter->run_count + 1);
}

// One row of the cloud's grid, stretched bilinearly to the screen's width.
static void widen_cloud_row(const Cloud *cloud, int row, Pixel *out, int width) {
    const Strip *grid = &cloud->levels[0];
    const Pixel *cells = grid->pixels + (int)clamp(row, 0, grid->high - 1) * grid->stride;
    int cell_px = cloud->cell_px, x = 0;
    float step = 1 / (float)cell_px, first_share = cell_px % 2 ? 0 : step / 2;
    for (; x < cell_px / 2 && x < width; x++) out[x] = cells[0];
    for (int cell = 0; cell + 1 < grid->width; cell++) {
        Pixel change = cells[cell + 1] - cells[cell], value = cells[cell] + change * first_share;
        int end = x + cell_px < width ? x + cell_px : width;
        for (change *= step; x < end; x++, value += change) out[x] = value;
    }
    for (; x < width; x++) out[x] = cells[grid->width - 1];
}

static void resolve_band(const Splatter *splatter, Bench *bench, const Strip *band) {
    const Cloud *cloud = snow_cloud(splatter->snow);
    int width = splatter->width, held[2] = {-2, -2};
    for (int i = 0; i < 2 && cloud->is_empty; i++)
        memset(bench->cloud_rows[i], 0, sizeof(Pixel) * (size_t)width);
    for (int y = band->low; y < band->high; y++) {
        float place = ((float)y + 0.5F) / (float)cloud->cell_px - 0.5F;
        int below = (int)floorf(place);
        for (int row = below; row <= below + 1 && !cloud->is_empty; row++) {
            if (held[row & 1] != row)
                widen_cloud_row(cloud, row, bench->cloud_rows[row & 1], width);
            held[row & 1] = row;
        }
        Pixel *sums = band->pixels + (y - band->low) * band->stride;
        for (int x = 0; x < width && splatter->additive; x++) sums[x][3] = 0;
        cloud->kernels.resolve((float *)sums, (const float *)bench->cloud_rows[below & 1],
                               (const float *)bench->cloud_rows[~below & 1], place - (float)below,
                               width, splatter->halves + 4 * (size_t)width * (size_t)y);
    }
}

static void draw_band(void *context, int job, int worker) {
    const Splatter *splatter = context;
    Bench *bench = &splatter->benches[worker];
    int low = job * BAND_ROWS, rows = (int)clamp(splatter->height - low, 0, BAND_ROWS);
    Strip band = {bench->band + STREAK_GUARD_PX * (splatter->stride + 1), splatter->stride,
                  splatter->width, low, low + rows};
    for (int run = 0; run < splatter->run_count; run++) marks_draw(&splatter->marks[run], &band);
    resolve_band(splatter, bench, &band);
    // Streaks ran on past the top of the screen, into rows that the next band needs clear.
    memset(band.pixels + rows * band.stride, 0,
           sizeof(Pixel) * (size_t)(BAND_ROWS - rows) * (size_t)band.stride);
}

const uint16_t *splatter_end(Splatter *splatter) {
    workers_finish(splatter->workers);
    workers_start(splatter->workers, draw_band, splatter,
                  (splatter->height + BAND_ROWS - 1) / BAND_ROWS);
    workers_finish(splatter->workers);
    return splatter->halves;
}

int splatter_flakes_in_view(const Splatter *splatter) {
    int count = 0;
    for (int i = 0; i < workers_count(splatter->workers); i++)
        count += splatter->benches[i].in_view;
    return count;
}
