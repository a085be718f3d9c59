#include "plan/proof.h"

#include "base/maths.h"
#include "base/memory.h"
#include "base/text.h"
#include "plan/motion_proof.h"
#include "task/task.h"
#include "world/stage.h"
#include "world/vehicle/contrast.h"

typedef struct {
    CellTable *table;
    Assets *assets;
    StartPlaces *starts;
    size_t cell;
    Recipe recipe;
    Params closest, farthest;
    Error *error;
} Proof;

// Points the error at the first of the parameters that the researcher set. Always false.
#define BLAME(proof, ...) blame(proof, (const size_t[]){__VA_ARGS__, PARAM_COUNT})

static bool blame(const Proof *proof, const size_t *params) {
    const Json *place = NULL;
    for (size_t i = 0; params[i] < PARAM_COUNT; i++) {
        const Json *source = proof->recipe.settings[params[i]].source;
        bool typed_last = source && source->line == 0;
        if (!place || typed_last) place = source;
    }
    if (!place) place = proof->table->protocol->source;
    Error cause = *proof->error;
    return JSON_FAIL(proof->error, place, "%s", cause.message);
}

static void name_the_condition(const Proof *proof) {
    if (!proof->table->protocol->factor_count && !proof->table->cells[proof->cell].variant.label)
        return;
    Error cause = *proof->error;
    error_format(proof->error, cause.kind, "%s\nThe condition is %s.", cause.message,
                 cell_condition(proof->table, proof->cell).label);
}

static bool prove_motion(const Proof *proof) {
    const Recipe *recipe = &proof->recipe;
    if (!motion_prove_one_change(recipe, proof->error)) return BLAME(proof, PARAM_AT(accel_mps2));
    if (proof->table->protocol->for_pictures) return true;
    return (motion_prove_no_collision(recipe, &proof->closest, proof->error) ||
            BLAME(proof, PARAM_AT(gap_m), PARAM_AT(speed_delta_mph), PARAM_AT(accel_mps2),
                  PARAM_AT(own_speed_mph), PARAM_AT(speed_waves), PARAM_AT(timeout_s))) &&
           (motion_prove_no_reversing(recipe, &proof->closest, proof->error) ||
            BLAME(proof, PARAM_AT(plow_speed_mph), PARAM_AT(speed_delta_mph),
                  PARAM_AT(speed_waves)));
}

static bool prove_times(const Proof *proof) {
    const Protocol *protocol = proof->table->protocol;
    double shortest_s = proof->recipe.settings[PARAM_AT(timeout_s)].draw.low;
    if (protocol->for_pictures) return true;
    if (shortest_s > protocol->min_rt_s) return true;
    error_format(proof->error, ERROR_INPUT,
                 "every response would be early, since min_rt_s is %g and timeout_s is %g. Raise "
                 "timeout_s or lower min_rt_s.",
                 protocol->min_rt_s, shortest_s);
    return BLAME(proof, PARAM_AT(timeout_s));
}

static bool opens(const Proof *proof, FileKind kind, const char *name) {
    return text_same_word(name, "none") ||
           file_set_open(assets_files(proof->assets), kind, name, proof->error);
}

// One at a time, so that a failure can name its line.
static bool prove_files_load(const Proof *proof) {
    Assets *assets = proof->assets;
    const Params *params = &proof->closest;
    Error *error = proof->error;
    return (assets_road(assets, params->road, params->road_id, error) ||
            BLAME(proof, PARAM_AT(road))) &&
           (assets_vehicle(assets, params->vehicle, error) || BLAME(proof, PARAM_AT(vehicle))) &&
           (assets_lights(assets, params->lights, params->vehicle, error) ||
            BLAME(proof, PARAM_AT(lights))) &&
           (opens(proof, FILE_TERRAIN, params->terrain) || BLAME(proof, PARAM_AT(terrain))) &&
           (text_same_word(params->wind_field, "none") ||
            assets_wind_field(assets, params->wind_field, error) ||
            BLAME(proof, PARAM_AT(wind_field)));
}

static bool contrast_is_possible(const Proof *proof, const Params *params) {
    const Draw *offset = &proof->recipe.settings[PARAM_AT(luminance_offset)].draw;
    Stage stage;
    bool possible = stage_init(&stage, proof->assets, params, 0, proof->error);
    stage.params.luminance_offset = offset->low;
    possible = possible && contrast_check(&stage.params, proof->error);
    stage.params.luminance_offset = offset->high;
    return (possible && contrast_check(&stage.params, proof->error)) ||
           BLAME(proof, PARAM_AT(contrast), PARAM_AT(luminance_offset), PARAM_AT(contrast_at),
                 PARAM_AT(exposure), PARAM_AT(paint));
}

// The automatic exposure follows the hour, so a drawn hour is tried all through its range.
static bool prove_contrast(const Proof *proof) {
    enum { HOUR_STEPS = 24 };
    const Setting *time = &proof->recipe.settings[PARAM_AT(time_of_day)];
    bool hour_is_drawn = time->is_number && time->draw.kind != DRAW_FIXED;
    Params cases[] = {proof->farthest, proof->closest};
    for (int step = 0; step <= (hour_is_drawn ? HOUR_STEPS : 0); step++) {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            if (hour_is_drawn)
                cases[i].time_of_day.hour =
                    lerp(time->draw.low, time->draw.high, (double)step / HOUR_STEPS);
            if (!contrast_is_possible(proof, &cases[i])) return false;
        }
    }
    return true;
}

static bool blame_road(const Proof *proof) {
    return BLAME(proof, PARAM_AT(road), PARAM_AT(curvature_limit_per_m), PARAM_AT(timeout_s),
                 PARAM_AT(gap_m), PARAM_AT(foreperiod_s), PARAM_AT(plow_speed_mph));
}

static bool prove_start(const Proof *proof) {
    StartPlaces *starts = proof->starts;
    const Params *closest = &proof->closest, *farthest = &proof->farthest;
    const Road *road = assets_road(proof->assets, closest->road, closest->road_id, proof->error);
    StartNeeds needs = start_needs_merge(start_needs_of(closest), start_needs_of(farthest));
    Params fastest = motion_fastest(&proof->recipe, farthest);
    needs = start_needs_merge(needs, start_needs_of(&fastest));
    needs.gap_low_m = fmax(needs.gap_low_m, COLLISION_GAP_M);
    if (!isnan(farthest->start_m))
        return start_stays_on_road(road, &needs, farthest->start_m, proof->error) ||
               BLAME(proof, PARAM_AT(start_m));
    size_t place = 0;
    while (place < starts->count && starts->roads[place].road != road) place++;
    if (place == starts->count) {
        RESERVE(starts->roads, starts->capacity, place + 1);
        starts->roads[starts->count++] = (RoadStarts){road, needs, .first_cell = proof->cell};
    }
    starts->roads[place].needs = start_needs_merge(starts->roads[place].needs, needs);
    proof->table->cells[proof->cell].road = (int)place;
    return true;
}

static void begin_proof(Proof *proof, size_t cell) {
    proof->cell = cell;
    cell_recipe(proof->table, cell, &proof->recipe);
    Condition condition = cell_condition(proof->table, cell);
    proof->closest = condition.closest;
    proof->farthest = condition.farthest;
}

static bool prove_task(const Proof *proof) {
    const Protocol *protocol = proof->table->protocol;
    size_t blamed = PARAM_COUNT;
    return !task_of(protocol)->prove || protocol->for_pictures ||
           task_of(protocol)->prove(protocol, &proof->recipe, &blamed, proof->error) ||
           BLAME(proof, blamed);
}

bool cells_prove(CellTable *table, Assets *assets, StartPlaces *starts, Error *error) {
    Proof proof = {table, assets, starts, .error = error};
    for (size_t cell = 0; cell < table->count; cell++) {
        begin_proof(&proof, cell);
        if (!prove_files_load(&proof)) return false;
        if (prove_task(&proof) && prove_motion(&proof) && prove_times(&proof) &&
            prove_contrast(&proof) && prove_start(&proof))
            continue;
        name_the_condition(&proof);
        return false;
    }
    for (size_t i = 0; i < starts->count; i++) {
        RoadStarts *road = &starts->roads[i];
        begin_proof(&proof, road->first_cell);
        if (!start_pool_find(&road->pool, road->road, &road->needs, error))
            return blame_road(&proof);
    }
    return true;
}

void start_places_release(StartPlaces *starts) {
    for (size_t i = 0; i < starts->count; i++) start_pool_release(&starts->roads[i].pool);
    free(starts->roads);
    *starts = (StartPlaces){0};
}
