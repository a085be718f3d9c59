#include "world/road/start.h"

#include "base/buffer.h"
#include "base/maths.h"
#include "base/memory.h"
#include "base/paths.h"
#include "world/motion/script.h"
#include "world/road/start_sight.h"

#define SCAN_STEP_M 4.0

typedef struct {
    StartPool pool;
    size_t capacity;
    double longest_drive_m; // with nothing in the way
    size_t faults[SIGHT_FAULT_COUNT];
} Scan;

StartNeeds start_needs_of(const Params *params) {
    MotionBounds bounds = script_bounds(params);
    return (StartNeeds){
        .travel_m = bounds.travel_m,
        .gap_low_m = params->driven ? params->gap_m : bounds.nearest_m,
        .gap_high_m = params->driven ? params->gap_m : bounds.farthest_m,
        .eye_height_m = params->eye_height_m,
        .curvature_limit_per_m = params->curvature_limit_per_m,
        .speed_mph = bounds.fastest_mph,
        .sight = params->driven ? SIGHT_PREFERRED : SIGHT_NEEDED,
    };
}

StartNeeds start_needs_merge(StartNeeds a, StartNeeds b) {
    return (StartNeeds){
        .travel_m = fmax(a.travel_m, b.travel_m),
        .gap_low_m = fmin(a.gap_low_m, b.gap_low_m),
        .gap_high_m = fmax(a.gap_high_m, b.gap_high_m),
        .eye_height_m = fmin(a.eye_height_m, b.eye_height_m),
        .curvature_limit_per_m = fmin(a.curvature_limit_per_m, b.curvature_limit_per_m),
        .speed_mph = fmax(a.speed_mph, b.speed_mph),
        .sight = a.sight < b.sight ? a.sight : b.sight,
    };
}

// The subject can be anywhere from `from_m` to `to_m`, so a trial can start until a drive before.
static void add_stretch(Scan *scan, const Road *road, const StartNeeds *needs, double from_m,
                        double to_m) {
    scan->longest_drive_m = fmax(scan->longest_drive_m, to_m - from_m);
    double last_m = floor(fmin(road_advance(road, to_m, -needs->travel_m), road_length_m(road)));
    if (last_m <= from_m) return;
    RESERVE(scan->pool.spans, scan->capacity, scan->pool.count + 1);
    scan->pool.spans[scan->pool.count++] = (StartSpan){from_m, last_m};
    scan->pool.total_m += last_m - from_m;
}

static Scan scan_road(const Road *road, const StartNeeds *needs) {
    Scan scan = {0};
    double end_m = road_length_m(road);
    if (road_is_loop(road)) end_m = road_advance(road, end_m, needs->travel_m) + SCAN_STEP_M;
    size_t steps = (size_t)(end_m / SCAN_STEP_M), first_clear = 0;
    for (size_t i = 0; i <= steps; i++) {
        SightFault fault = sight_fault_at(road, needs, (double)i * SCAN_STEP_M);
        scan.faults[fault]++;
        if (fault == SIGHT_CLEAR && i < steps) continue;
        size_t after_clear = fault == SIGHT_CLEAR ? i + 1 : i;
        if (after_clear > first_clear)
            add_stretch(&scan, road, needs, (double)first_clear * SCAN_STEP_M,
                        (double)(after_clear - 1) * SCAN_STEP_M);
        first_clear = i + 1;
    }
    return scan;
}

static bool would_fit(const Road *road, const StartNeeds *needs) {
    Scan scan = scan_road(road, needs);
    free(scan.pool.spans);
    return scan.pool.count > 0;
}

// Looks for the least cut in speeds, in gaps, or in both that gives some place to start.
static void suggest_cut(Buffer *out, const Road *road, const StartNeeds *needs) {
    enum { SPEED = 1, GAP = 2 };
    static const char *const keys[] = {[SPEED] = "plow_speed_mph and speed_delta_mph",
                                       [GAP] = "gap_m and speed_delta_mph",
                                       [SPEED | GAP] = "plow_speed_mph, speed_delta_mph and gap_m"};
    for (int percent = 80; percent >= 20; percent -= 10) {
        for (int what = SPEED; what <= (SPEED | GAP); what++) {
            double speeds = what & SPEED ? percent / 100.0 : 1;
            double gaps = what & GAP ? percent / 100.0 : 1;
            StartNeeds cut = *needs;
            cut.speed_mph *= speeds;
            cut.travel_m *= speeds;
            cut.gap_high_m *= gaps;
            cut.gap_low_m *= gaps;
            if (!would_fit(road, &cut)) continue;
            buffer_printf(out,
                          " It would fit with %s at %d%% of their values: up to %.0f mph, with the "
                          "plow never more than %.0f m ahead.",
                          keys[what], percent, floor(cut.speed_mph), floor(cut.gap_high_m));
            return;
        }
    }
    buffer_add(out, " Choose a longer or straighter road.");
}

static void suggest(Buffer *out, const Road *road, const StartNeeds *needs, const Scan *scan) {
    double seconds = floor(scan->longest_drive_m / fmax(needs->speed_mph * MPS_PER_MPH, 1));
    if (seconds >= 1)
        buffer_printf(out,
                      " Its best stretch allows %.0f m of driving, so foreperiod_s and timeout_s "
                      "could add up to %.0f s.",
                      scan->longest_drive_m, seconds);
    StartNeeds unlimited = *needs;
    unlimited.curvature_limit_per_m = 1;
    if (scan->faults[SIGHT_OVER_LIMIT] && would_fit(road, &unlimited))
        buffer_add(out, " The same trial would fit with a higher curvature_limit_per_m.");
    else
        suggest_cut(out, road, needs);
    if (path_has_extension(road_name(road), ".xodr"))
        buffer_add(out, " `plowlab road` on the file prints any longer route through its "
                        "junctions, for road_id.");
}

static bool refuse_road(const Road *road, const StartNeeds *needs, const Scan *scan, Error *error) {
    double needed_m = needs->travel_m + needs->gap_high_m + SIGHT_VEHICLE_LENGTH_M;
    SightFault commonest = SIGHT_OVER_LIMIT;
    for (SightFault fault = SIGHT_OVER_LIMIT; fault < SIGHT_FAULT_COUNT; fault++)
        if (scan->faults[fault] > scan->faults[commonest]) commonest = fault;
    bool too_short =
        !scan->faults[commonest] || (!road_is_loop(road) && road_length_m(road) < needed_m);
    Buffer text = {0};
    buffer_printf(&text,
                  "the road \"%s\" is too %s for a trial that drives %.0f m at up to %.0f mph with "
                  "the plow up to %.0f m ahead: ",
                  road_name(road),
                  too_short                  ? "short"
                  : commonest == SIGHT_CREST ? "hilly"
                                             : "twisty",
                  needs->travel_m, needs->speed_mph, needs->gap_high_m);
    if (too_short)
        buffer_printf(&text, "it is %.0f m long, and the trial needs %.0f m.", road_length_m(road),
                      ceil(needed_m + SCAN_STEP_M));
    else
        buffer_printf(&text, "on much of it %s.", sight_fault_text(commonest));
    if (too_short && needs->sight != SIGHT_NEEDED)
        buffer_add(&text, " A loop takes a drive of any length, as \"road\": \"ring-10km\" does.");
    suggest(&text, road, needs, scan);
    error_format(error, ERROR_INPUT, "%s", buffer_text(&text));
    buffer_release(&text);
    return false;
}

bool start_pool_find(StartPool *pool, const Road *road, const StartNeeds *needs, Error *error) {
    Scan scan = scan_road(road, needs);
    if (!scan.pool.count && needs->sight == SIGHT_PREFERRED) {
        StartNeeds fewer = *needs;
        fewer.sight = SIGHT_NOT_NEEDED;
        return start_pool_find(pool, road, &fewer, error);
    }
    *pool = scan.pool;
    return pool->count > 0 || refuse_road(road, needs, &scan, error);
}

void start_pool_release(StartPool *pool) {
    free(pool->spans);
    *pool = (StartPool){0};
}

double start_pool_at(const StartPool *pool, double share) {
    double left_m = clamp(share, 0, 1) * pool->total_m;
    const StartSpan *span = pool->spans;
    for (; span + 1 < pool->spans + pool->count && left_m > span->to_m - span->from_m; span++)
        left_m -= span->to_m - span->from_m;
    return round(100 * (span->from_m + left_m)) / 100;
}

bool start_stays_on_road(const Road *road, const StartNeeds *needs, double start_m, Error *error) {
    if (road_is_loop(road)) return true;
    double needed_m = needs->travel_m + needs->gap_high_m + SIGHT_VEHICLE_LENGTH_M;
    double latest_m = road_advance(road, road_length_m(road), -needed_m);
    if (start_m <= latest_m) return true;
    if (latest_m < 0)
        return FAIL(error, ERROR_INPUT,
                    "the road \"%s\" is too short: it is %.0f m long, and the trial needs %.0f m. "
                    "Lower plow_speed_mph, gap_m, foreperiod_s or timeout_s.",
                    road_name(road), road_length_m(road), ceil(needed_m));
    return FAIL(error, ERROR_INPUT,
                "from start_m %g the plow would run out of road: \"%s\" is %.0f m long, and the "
                "trial needs %.0f m. Set start_m to %.0f or less.",
                start_m, road_name(road), road_length_m(road), ceil(needed_m), floor(latest_m));
}

bool start_keeps_sight(const Road *road, const StartNeeds *needs, double start_m, Error *error) {
    double end_m = road_advance(road, start_m, needs->travel_m);
    int steps = (int)ceil((end_m - start_m) / SCAN_STEP_M);
    for (int i = 0; i <= steps; i++) {
        double s_m = fmin(start_m + i * SCAN_STEP_M, end_m);
        SightFault fault = sight_fault_at(road, needs, s_m);
        if (fault != SIGHT_CLEAR)
            return FAIL(
                error, ERROR_INPUT,
                "from start_m %g, once the subject is %.0f m along \"%s\", %s. Leave "
                "start_m out to have it drawn, or see `plowlab road --svg` for good places.",
                start_m, s_m, road_name(road), sight_fault_text(fault));
    }
    return true;
}
