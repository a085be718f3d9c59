#include "task/drive/measures.h"

#include <assert.h>

#include "base/maths.h"
#include "task/drive/following.h"
#include "world/road/start_sight.h"

// Headway grows without limit as a car stops.
static const double CRAWL_MPS = 1;
// Sight is dear to work out, and changes slowly.
enum { ROWS_PER_LOOK = DRIVE_ROWS_PER_S / 4 };

static void measure_own_car(TrialRecord *record, const DriveRow *rows, size_t count) {
    double speed_mps = 0, offset_m = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        speed_mps += rows[i].speed_mps / (double)count;
        offset_m += rows[i].lane_offset_m / (double)count;
    }
    for (size_t i = 0; i < count; i++) squares += pow(rows[i].lane_offset_m - offset_m, 2);
    record->speed_at_onset_mps = rows->speed_mps;
    record->mean_speed_mps = speed_mps;
    if (count > 1) record->lane_sd_m = sqrt(squares / (double)(count - 1));
}

static void measure_gaps(TrialRecord *record, const DriveRow *rows, size_t count) {
    double headway_s = 0, moving = 0;
    for (const DriveRow *row = rows; row < rows + count; row++) {
        double gap_m = fmax(row->gap_m, COLLISION_GAP_M);
        double ttc_s = trajectory_time_to_collision_s(gap_m, row->speed_mps - row->plow_speed_mps);
        record->min_gap_m = fmin(record->min_gap_m, gap_m);
        if (isfinite(ttc_s)) record->min_ttc_s = fmin(record->min_ttc_s, ttc_s);
        if (row->speed_mps < CRAWL_MPS) continue;
        headway_s += gap_m / row->speed_mps;
        moving++;
    }
    if (moving > 0) record->mean_headway_s = headway_s / moving;
}

static double out_of_sight_s(const Stage *stage, const DriveRow *rows, size_t count) {
    const Params *params = &stage->params;
    double hidden_rows = 0;
    for (size_t i = 0; i + 1 < count; i += ROWS_PER_LOOK) {
        double eye_s_m = road_advance(stage->road, params->start_m, rows[i].travel_m);
        if (rows[i].gap_m > params->visibility_m ||
            sight_is_blocked(stage->road, eye_s_m, params->eye_height_m, rows[i].gap_m))
            hidden_rows += fmin(ROWS_PER_LOOK, (double)(count - 1 - i));
    }
    return hidden_rows / DRIVE_ROWS_PER_S;
}

static void measure_probes(TrialRecord *record) {
    const Telemetry *telemetry = &record->telemetry;
    double whole = 0, hits = 0, sum_ms = 0;
    for (size_t i = 0; i < telemetry->probe_count; i++) {
        whole += !telemetry->probes[i].cut_short;
        if (!telemetry->probes[i].hit) continue;
        hits++;
        sum_ms += telemetry->probes[i].rt_ms;
    }
    if (whole > 0) record->probe_hit_share = hits / whole;
    if (hits > 0) record->probe_rt_ms = sum_ms / hits;
}

void drive_measure(TrialRecord *record, const Stage *stage) {
    const Telemetry *telemetry = &record->telemetry;
    assert(telemetry->first_tick <= 0);
    size_t before_onset = (size_t)-telemetry->first_tick;
    if (telemetry->row_count <= before_onset) return;
    const DriveRow *rows = telemetry->rows + before_onset;
    size_t count = telemetry->row_count - before_onset;
    measure_own_car(record, rows, count);
    measure_probes(record);
    if (!params_have_vehicle(&stage->params)) return;
    record->gap_at_onset_m = rows->gap_m;
    measure_gaps(record, rows, count);
    record->out_of_sight_s = out_of_sight_s(stage, rows, count);
    SpeedWaves waves = waves_of(stage->params.speed_waves);
    if (!waves.count) return;
    Following following = following_measure(rows, count, &waves);
    record->coherence = following.coherence;
    record->gain = following.gain;
    record->delay_s = following.delay_s;
}
