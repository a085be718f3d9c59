#include "snow/weather.h"

#include <stdio.h>

#include "assets/assets.h"
#include "base/memory.h"
#include "support/check.h"

int weather_set_up(void **state) {
    Weather *weather = *state = NEW(Weather, 1);
    weather->files = file_set_create();
    weather->assets = assets_create(weather->files);
    weather->scratch = scratch_create();
    weather->def = (SnowDef){.width = WEATHER_WIDTH,
                             .height = WEATHER_HEIGHT,
                             .focal_px = view_focal_px(WEATHER_WIDTH, 40)};
    return 0;
}

int weather_tear_down(void **state) {
    Weather *weather = *state;
    snow_destroy(weather->snow);
    assets_destroy(weather->assets);
    file_set_destroy(weather->files);
    scratch_destroy(&weather->scratch);
    free(weather->flakes);
    free(weather);
    return 0;
}

void weather_stage(Weather *weather, int budget, const char *format, ...) {
    char words[1024] = "road=straight start_m=200 gap_m=40 foreperiod_s=2 speed_delta_mph=0 "
                       "lights=off gustiness=0 turbulence=0 ";
    size_t used = strlen(words);
    va_list values;
    va_start(values, format);
    vsnprintf(words + used, sizeof words - used, format, values);
    va_end(values);

    Params params = params_default();
    Error error = {0};
    assert_ok(params_set_words(&params, &weather->scratch.arena, words, &error), &error);
    assert_ok(stage_init(&weather->stage, weather->assets, &params, 1, &error), &error);
    snow_destroy(weather->snow);
    weather->def.budget = budget;
    weather->snow = snow_create(&weather->def);
    snow_prepare(weather->snow, &weather->stage);
}

static int by_name(const void *a, const void *b) {
    uint32_t first = ((const Flake *)a)->name, second = ((const Flake *)b)->name;
    return (first > second) - (first < second);
}

static void add_flakes(Weather *weather, const Cluster *cluster, const FlakeBatch *batch) {
    RESERVE(weather->flakes, weather->capacity, weather->count + FLAKE_BATCH_LIMIT);
    for (int i = 0; i < batch->count; i++)
        weather->flakes[weather->count++] = (Flake){
            vec3_add(weather->scene.eye.at,
                     (Vec3){batch->at[0][i], batch->at[1][i], batch->at[2][i]}),
            {batch->velocity_mps[0][i], batch->velocity_mps[1][i], batch->velocity_mps[2][i]},
            batch->diameter_m[i],
            batch->opacity[i],
            batch->x_px[i],
            batch->y_px[i],
            batch->dx_px[i],
            batch->dy_px[i],
            batch->look[i] ^ cluster->key};
}

const Flurry *weather_at(Weather *weather, double time_s) {
    scene_at(&weather->stage, time_s, 1.0 / 60, &weather->scene);
    const Flurry *flurry = snow_compose(weather->snow, &weather->scene);
    Kernels kernels = kernels_choose(false);
    FlakeBatch *batch = NEW(FlakeBatch, 1);
    weather->count = 0;
    weather->in_view = 0;
    for (size_t i = 0; i < flurry->cluster_count; i++) {
        kernels.place(&flurry->setting, &flurry->clusters[i], 1, batch);
        weather->in_view += kernels.project(&flurry->setting, batch);
        add_flakes(weather, &flurry->clusters[i], batch);
    }
    free(batch);
    if (weather->count) qsort(weather->flakes, weather->count, sizeof(Flake), by_name);
    return flurry;
}

const Flake *weather_find(const Weather *weather, const Flake *like) {
    const Flake *found = bsearch(like, weather->flakes, weather->count, sizeof(Flake), by_name);
    return found && fabs(found->diameter_m / like->diameter_m - 1) < 0.1 ? found : NULL;
}

Flake *weather_take_flakes(Weather *weather) {
    Flake *flakes = weather->flakes;
    weather->flakes = NULL;
    weather->count = weather->capacity = 0;
    return flakes;
}
