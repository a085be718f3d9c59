#include "review/flash/safety.h"

#include <string.h>

#include "base/maths.h"
#include "review/flash/reach.h"
#include "review/flash/rhythm.h"

// WCAG's thresholds, on linear values from 0 to 1.
#define GENERAL_SWING 0.1
#define RED_SWING (20 / 320.0)

// The picture is judged on a grid of directions, 50 degrees square.
#define CELL_DEG 0.4
enum { GRID_CELLS = 125, FIELD_CELLS = 25 };
enum { GENERAL, RED, KIND_COUNT };

typedef struct {
    Reach reach;
    Rhythm rhythm;
    double *signal;
    bool too_fast[KIND_COUNT][GRID_CELLS][GRID_CELLS];
} Judge;

// What one direction shows: a backdrop, and each channel's light at its peak.
typedef struct {
    Color backdrop, channels[LIMIT_LAMPS];
    bool may_be_red; // red paint, which light of any colour can wash out
} Mixture;

bool flash_safety_needs_notice(const Lights *lights) {
    for (size_t i = 0; i < lights->count; i++)
        if (rhythm_lamp_changes(&lights->lamps[i])) return true;
    return false;
}

static double redness(Color color) {
    return color.r - color.g - color.b;
}

static Color color_at(const Rhythm *rhythm, const Mixture *mixture, size_t moment) {
    Color color = mixture->backdrop;
    for (size_t i = 0; i < rhythm->channel_count; i++)
        color =
            color_add(color, color_scale(mixture->channels[i], rhythm_levels(rhythm, i)[moment]));
    return color;
}

// Light is not clipped at the display's white, which could only make a swing smaller.
static double flashes_per_s(Judge *judge, const Mixture *mixture, int kind) {
    const Rhythm *rhythm = &judge->rhythm;
    double threshold = kind == RED ? RED_SWING : GENERAL_SWING, widest = 0;
    for (size_t i = 0; i < rhythm->channel_count; i++)
        widest += rhythm->swing[i] * (kind == RED ? fabs(redness(mixture->channels[i]))
                                                  : color_luminance(mixture->channels[i]));
    if (widest < threshold) return 0;
    bool counts = kind == GENERAL || mixture->may_be_red;
    for (size_t moment = 0; moment < rhythm->moment_count; moment++) {
        Color color = color_at(rhythm, mixture, moment);
        double red = mixture->may_be_red ? redness(color) : fmax(redness(color), 0);
        judge->signal[moment] = kind == RED ? red : color_luminance(color);
        counts = counts || reach_is_saturated_red(color);
    }
    return counts ? rhythm_flashes_per_s(rhythm, judge->signal, threshold) : 0;
}

static Vec3 cell_direction(int row, int column) {
    double up = radians((row - (GRID_CELLS - 1) / 2.0) * CELL_DEG);
    double right = radians((column - (GRID_CELLS - 1) / 2.0) * CELL_DEG);
    return (Vec3){sin(right) * cos(up), cos(right) * cos(up), sin(up)};
}

static void mark_cell(Judge *judge, int row, int column, FlashMeasure *measures[KIND_COUNT]) {
    Vec3 sight = cell_direction(row, column);
    const Reach *reach = &judge->reach;
    Mixture mixture = {.backdrop = reach_of_backdrop(reach, sight),
                       .may_be_red = reach_meets_red(reach, sight)};
    for (size_t channel = 0; channel < judge->rhythm.channel_count; channel++) {
        Shine shine = {0};
        for (size_t i = 0; i < reach->scene.lamp_count; i++)
            if (judge->rhythm.channel_of[i] == channel) reach_add_lamp(reach, i, sight, &shine);
        mixture.channels[channel] = reach_as_shown(reach, &shine);
    }
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        double per_s = flashes_per_s(judge, &mixture, kind);
        measures[kind]->per_s = fmax(measures[kind]->per_s, per_s);
        judge->too_fast[kind][row][column] |= per_s > FLASH_RATE_LIMIT_PER_S;
    }
}

// Over every 10 degree square, which holds any 10 degree circle.
static double worst_field_sr(const Judge *judge, int kind) {
    int columns[GRID_CELLS] = {0}, most = 0;
    for (int row = 0; row < GRID_CELLS; row++) {
        int cells = 0;
        for (int column = 0; column < GRID_CELLS; column++) {
            columns[column] += judge->too_fast[kind][row][column];
            if (row >= FIELD_CELLS)
                columns[column] -= judge->too_fast[kind][row - FIELD_CELLS][column];
            cells += columns[column] - (column >= FIELD_CELLS ? columns[column - FIELD_CELLS] : 0);
            if (cells > most) most = cells;
        }
    }
    return most * pow(radians(CELL_DEG), 2);
}

// No place can flash more often than all the channels do between them.
static double flashes_of_all_channels_per_s(Judge *judge) {
    const Rhythm *rhythm = &judge->rhythm;
    double per_s = 0;
    for (size_t i = 0; i < rhythm->channel_count; i++) {
        if (rhythm->swing[i] == 0) continue;
        memcpy(judge->signal, rhythm_levels(rhythm, i), rhythm->moment_count * sizeof(double));
        per_s += rhythm_flashes_per_s(rhythm, judge->signal, 0.01 * rhythm->swing[i]);
    }
    return per_s;
}

static void judge_line_up(Judge *judge, const Lights *lights, int line_up, FlashVerdict *verdict) {
    Arena arena = {0};
    judge->rhythm = rhythm_of(&arena, lights, line_up);
    judge->signal = ARENA_NEW(&arena, double, judge->rhythm.moment_count);
    FlashMeasure *measures[KIND_COUNT] = {&verdict->general, &verdict->red};
    double bound_per_s = flashes_of_all_channels_per_s(judge);
    if (bound_per_s <= FLASH_RATE_LIMIT_PER_S) {
        for (int kind = 0; kind < KIND_COUNT; kind++)
            measures[kind]->per_s = fmax(measures[kind]->per_s, bound_per_s);
    } else {
        for (int row = 0; row < GRID_CELLS; row++)
            for (int column = 0; column < GRID_CELLS; column++)
                mark_cell(judge, row, column, measures);
    }
    arena_release(&arena);
}

static FlashVerdict judge_at(const Stage *stage, double gap_m) {
    FlashVerdict verdict = {.safe = true, .gap_m = gap_m, .driven = stage->params.driven};
    if (!flash_safety_needs_notice(stage->lights)) return verdict;
    Judge judge = {0};
    reach_init(&judge.reach, stage, verdict.gap_m, radians(CELL_DEG / 2));
    for (int line_up = 0; line_up < rhythm_line_up_count(stage->lights); line_up++)
        judge_line_up(&judge, stage->lights, line_up, &verdict);
    verdict.general.area_sr = worst_field_sr(&judge, GENERAL);
    verdict.red.area_sr = worst_field_sr(&judge, RED);
    verdict.safe = fmax(verdict.general.area_sr, verdict.red.area_sr) <= FLASH_AREA_LIMIT_SR;
    return verdict;
}

// From close behind, high and wide lamps are out of the picture, so the worst may be farther back.
FlashVerdict flash_safety_judge(const Stage *stage) {
    const double STEP_RATIO = 1.3, ALL_IN_ONE_FIELD_M = 16;
    MotionBounds bounds = script_bounds(&stage->params);
    double closest_m = fmax(bounds.nearest_m, COLLISION_GAP_M);
    double last_m = fmin(stage->params.driven ? INFINITY : bounds.farthest_m, ALL_IN_ONE_FIELD_M);
    FlashVerdict worst = judge_at(stage, closest_m);
    for (int step = 1; closest_m * pow(STEP_RATIO, step) <= last_m; step++) {
        FlashVerdict verdict = judge_at(stage, closest_m * pow(STEP_RATIO, step));
        verdict.farther_back = true;
        if (flash_verdict_area_sr(&verdict) > flash_verdict_area_sr(&worst)) worst = verdict;
    }
    return worst;
}

// The whole outline counts as flashing, whatever its contrast, since a subject can make that large.
// The lamps come and go with it.
static FlashVerdict judge_flicker(const Stage *stage, double hz) {
    const double MARGIN = 1.5; // for its shadow, and the side that a bend shows
    Lights lights = *stage->lights;
    for (size_t i = 0; i < lights.count; i++)
        lights.lamps[i].flash =
            (Flash){FLASH_SQUARE, 1 / hz, .step_count = 2, .steps_s = {0.5 / hz, 0.5 / hz}};
    Stage flickering = *stage;
    flickering.lights = &lights;
    FlashVerdict verdict = flash_safety_judge(&flickering), own = flash_safety_judge(stage);
    Vec3 size = vec3_sub(stage->vehicle->high, stage->vehicle->low);
    double gap_m = fmax(script_bounds(&stage->params).nearest_m, COLLISION_GAP_M);
    double outline_sr = MARGIN * size.x * size.z / (gap_m * gap_m);
    double lamps_sr = fmax(flash_verdict_area_sr(&verdict), flash_verdict_area_sr(&own));
    // A slow flicker still adds its flashes to the lamps' own.
    double per_s = hz + fmax(own.general.per_s, own.red.per_s);
    double field_sr = pow(radians(CELL_DEG * FIELD_CELLS), 2);
    double area_sr = per_s > FLASH_RATE_LIMIT_PER_S ? fmin(outline_sr + lamps_sr, field_sr) : 0;
    return (FlashVerdict){
        area_sr <= FLASH_AREA_LIMIT_SR, gap_m, {per_s, area_sr}, .flickers = true};
}

static void describe_flicker(Buffer *out, const FlashVerdict *verdict) {
    buffer_printf(
        out,
        "At the closest gap, %.0f m, the vehicle flickers up to %g times a second over up to "
        "%.2g sr of a 10 degree field. WCAG 2.3.1 allows %g sr above %g flashes a second.%s",
        verdict->gap_m, verdict->general.per_s, verdict->general.area_sr, FLASH_AREA_LIMIT_SR,
        FLASH_RATE_LIMIT_PER_S,
        verdict->safe ? "" : " Raise gap_m, or use a smaller vehicle with its lamps off.");
}

void flash_safety_describe(Buffer *out, const FlashVerdict *verdict) {
    bool red = verdict->red.area_sr > verdict->general.area_sr;
    FlashMeasure worst = red ? verdict->red : verdict->general;
    if (worst.per_s == 0 && verdict->red.per_s == 0) {
        buffer_add(out, "Nothing flashes by WCAG 2.3.1's measure.");
        return;
    }
    if (verdict->flickers && worst.area_sr > 0) {
        describe_flicker(out, verdict);
        return;
    }
    if (worst.area_sr == 0) {
        buffer_printf(out, "Nothing flashes more than %g times a second, as WCAG 2.3.1 asks.",
                      FLASH_RATE_LIMIT_PER_S);
        return;
    }
    buffer_printf(out,
                  "At the %s gap, %.0f m, the lamps flash%s up to %g times a second, and with "
                  "their glow and the snow that they light cover up to %.2g sr of a 10 degree "
                  "field. WCAG 2.3.1 allows %g sr above %g flashes a second.",
                  verdict->farther_back ? "worst" : "closest", verdict->gap_m,
                  red ? " a saturated red or amber" : "", worst.per_s, worst.area_sr,
                  FLASH_AREA_LIMIT_SR, FLASH_RATE_LIMIT_PER_S);
    if (!verdict->safe)
        buffer_printf(out, " Keep all the lamps together to %g flashes in any second, %s.",
                      FLASH_RATE_LIMIT_PER_S,
                      verdict->driven ? "or lower their candela. A driver can come to any gap"
                                      : "lower their candela, or raise gap_m");
}

// Clear air lets the most light through and fog spreads it into a halo, so the worst lies between.
FlashVerdict design_judge_flashes(const Design *design, const Condition *condition) {
    const double STEP_RATIO = 1.3;
    Params params = condition->closest;
    double clearest_m = params.visibility_m, ratio = clearest_m / condition->farthest.visibility_m;
    int steps = ratio > 1 ? (int)ceil(log(ratio) / log(STEP_RATIO)) : 0;
    FlashVerdict worst = {0};
    for (int step = 0; step <= steps; step++) {
        if (step) params.visibility_m = clearest_m / pow(ratio, (double)step / steps);
        Stage stage = design_stage(design, &params);
        double flicker_hz = design_protocol(design)->task.flicker_hz;
        FlashVerdict verdict =
            flicker_hz > 0 ? judge_flicker(&stage, flicker_hz) : flash_safety_judge(&stage);
        if (!step || flash_verdict_area_sr(&verdict) > flash_verdict_area_sr(&worst))
            worst = verdict;
    }
    return worst;
}

double flash_verdict_area_sr(const FlashVerdict *verdict) {
    return fmax(verdict->general.area_sr, verdict->red.area_sr);
}

bool design_needs_flash_notice(const Design *design) {
    if (design_protocol(design)->task.flicker_hz > 0) return true;
    for (size_t i = 0; i < design_case_count(design); i++) {
        Condition condition = design_condition(design, i);
        if (flash_safety_needs_notice(design_stage(design, &condition.closest).lights)) return true;
    }
    return false;
}
