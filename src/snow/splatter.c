// Two rounds of jobs. The first turns each sheaf of flakes into marks, sorted by band. The second
// draws each band from every sheaf in turn, so the order of its sums is fixed.
#include "snow/splatter.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"
#include "base/workers.h"
#include "snow/band.h"

// What one thread works in.
typedef struct {
    Sheaf sheaf;
    ScreenBand band;
    int in_view;
} Desk;

struct Splatter {
    Snow *snow;
    Workers *workers;
    Desk *desks;
    int height;
    uint16_t *halves;
    Marks *marks;
    size_t marks_capacity;
    // Of the frame:
    const Flurry *flurry;
    bool additive;
    int sheaf_count;
};

Splatter *splatter_create(Snow *snow, int width, int height, int threads, Error *error) {
    Workers *workers = workers_create(threads, error);
    if (!workers) return NULL;
    Splatter *splatter = NEW(Splatter, 1);
    *splatter = (Splatter){
        .snow = snow,
        .workers = workers,
        .desks = NEW(Desk, (size_t)workers_count(workers)),
        .height = height,
        .halves = NEW(uint16_t, 4 * (size_t)splatter_row_length(width) * (size_t)height)};
    for (int i = 0; i < workers_count(workers); i++)
        band_open(&splatter->desks[i].band, splatter_row_length(width));
    return splatter;
}

void splatter_destroy(Splatter *splatter) {
    if (!splatter) return;
    for (int i = 0; i < workers_count(splatter->workers); i++) band_close(&splatter->desks[i].band);
    workers_destroy(splatter->workers);
    free(splatter->desks);
    free(splatter->halves);
    free(splatter->marks);
    free(splatter);
}

void splatter_prepare(Splatter *splatter) {
    size_t sheaves = snow_flake_room(splatter->snow) / SHEAF_LIMIT + 1;
    if (sheaves <= splatter->marks_capacity) return;
    free(splatter->marks);
    splatter->marks = NEW(Marks, sheaves);
    splatter->marks_capacity = sheaves;
    // Touches every page now, and not during the first frames.
    memset(splatter->marks, 1, sheaves * sizeof(Marks));
}

static void make_marks(void *context, int job, int worker) {
    Splatter *splatter = context;
    if (job == 0) {
        snow_draw_cloud(splatter->snow);
        return;
    }
    const Cloud *cloud = snow_cloud(splatter->snow);
    const FlurrySetting *setting = &splatter->flurry->setting;
    Desk *desk = &splatter->desks[worker];
    int size = SHEAF_LIMIT / setting->cluster_size, first = (job - 1) * size;
    int left = (int)splatter->flurry->cluster_count - first;
    cloud->kernels.place(setting, splatter->flurry->clusters + first, left < size ? left : size,
                         &desk->sheaf);
    const Lighting *lighting = &splatter->flurry->lighting;
    cloud->kernels.light(lighting, 0, lighting->group_count, &desk->sheaf);
    desk->in_view += cloud->kernels.project(setting, &desk->sheaf);
    marks_make(&splatter->marks[job - 1], &desk->sheaf, setting, cloud->sprites);
}

void splatter_begin(Splatter *splatter, const Flurry *flurry, bool additive) {
    size_t flakes = flurry->cluster_count * (size_t)flurry->setting.cluster_size;
    size_t sheaves = (flakes + SHEAF_LIMIT - 1) / SHEAF_LIMIT;
    RESERVE(splatter->marks, splatter->marks_capacity, sheaves);
    splatter->flurry = flurry;
    splatter->additive = additive;
    splatter->sheaf_count = (int)sheaves;
    for (int i = 0; i < workers_count(splatter->workers); i++) splatter->desks[i].in_view = 0;
    workers_start(splatter->workers, make_marks, splatter, splatter->sheaf_count + 1);
}

static void draw_band(void *context, int job, int worker) {
    const Splatter *splatter = context;
    ScreenBand *band = &splatter->desks[worker].band;
    band_begin(band, job * BAND_ROWS, (int)fmin((job + 1) * BAND_ROWS, splatter->height));
    marks_draw(splatter->marks, splatter->sheaf_count, &band->sharp, &band->faint);
    band_resolve(band, snow_cloud(splatter->snow), splatter->additive, splatter->halves);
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
    for (int i = 0; i < workers_count(splatter->workers); i++) count += splatter->desks[i].in_view;
    return count;
}
