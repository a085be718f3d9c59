#include "session/attempt.h"

#include <math.h>

#include "base/memory.h"
#include "world/vehicle/contrast.h"

static const double DROPPED_AT_PERIODS = 1.2;

static Direction direction_of(const Params *params) {
    if (params->speed_delta_mph == 0) return DIRECTION_NONE;
    return params->speed_delta_mph < 0 ? DIRECTION_APPROACH : DIRECTION_WITHDRAW;
}

void attempt_begin(Attempt *attempt, const AttemptDef *def, double clock_s) {
    const Params *params = &def->stage->params;
    attempt->def = *def;
    attempt->over = false;
    attempt->first_clock_s = attempt->onset_clock_s = attempt->latest_clock_s = NAN;
    attempt->record = record_blank();
    attempt->record.trial = *def->trial;
    attempt->record.attempt = def->number;
    attempt->record.direction = direction_of(params);
    attempt->record.eye_contrast_at_onset = contrast_at_eye(def->stage, 0);
    attempt->record.elapsed_s = clock_s - def->origin_s;
    attempt->record.trial.params = *params;
    if (def->frame_s <= 0) return;
    double frames = (params->foreperiod_s + params->timeout_s) / def->frame_s;
    RESERVE(attempt->frame_times_s, attempt->frame_time_capacity, (size_t)(frames * 1.1) + 8);
}

void attempt_release(Attempt *attempt) {
    free(attempt->frame_times_s);
    *attempt = (Attempt){0};
}

// A display holds each frame for a period, so a frame shows the middle of its period. The speed
// then changes just as the onset frame appears, and that frame is the first in which it shows.
static double ideal_scene_time_s(const Attempt *attempt, double clock_s) {
    double frame_s = attempt->def.frame_s, middle_s = frame_s / 2;
    if (isnan(attempt->first_clock_s)) {
        double foreperiod_s = attempt->def.stage->params.foreperiod_s;
        if (frame_s <= 0) return -foreperiod_s;
        return middle_s - fmax(1, round(foreperiod_s / frame_s)) * frame_s;
    }
    double scene_s = clock_s - attempt->onset_clock_s + middle_s;
    if (isnan(attempt->onset_clock_s)) {
        scene_s = attempt->first_scene_s + clock_s - attempt->first_clock_s;
        // However late the onset frame is, the change of speed is seen from its beginning.
        if (scene_s >= 0) scene_s = middle_s;
    }
    // After a frame that came sooner than expected, the scene waits and never runs backward.
    return fmax(scene_s, attempt->latest_scene_s);
}

double attempt_scene_time_s(const Attempt *attempt, double clock_s) {
    // As it will be stored, so that a replay draws the very same frame.
    return (float)ideal_scene_time_s(attempt, clock_s);
}

static void count_frame(Attempt *attempt, double scene_s, double clock_s) {
    TrialRecord *record = &attempt->record;
    double periods = (clock_s - attempt->latest_clock_s) / attempt->def.frame_s;
    if (periods > DROPPED_AT_PERIODS) record->dropped_frames += (int)fmax(1, round(periods) - 1);
    RESERVE(attempt->frame_times_s, attempt->frame_time_capacity, record->frame_time_count + 1);
    attempt->frame_times_s[record->frame_time_count++] = (float)scene_s;
    record->frame_times_s = attempt->frame_times_s;
    record->frames++;
}

void attempt_frame_shown(Attempt *attempt, double scene_s, double clock_s, bool lamps_clipped) {
    if (attempt->over) return;
    if (attempt->def.frame_s > 0) count_frame(attempt, scene_s, clock_s);
    if (isnan(attempt->first_clock_s)) {
        attempt->first_clock_s = clock_s;
        attempt->first_scene_s = scene_s;
    }
    if (scene_s >= 0 && isnan(attempt->onset_clock_s)) attempt->onset_clock_s = clock_s;
    attempt->latest_clock_s = clock_s;
    attempt->latest_scene_s = scene_s;
    attempt->record.lamps_clipped |= lamps_clipped;
}

static double seconds_from_onset(const Attempt *attempt, double clock_s) {
    if (!isnan(attempt->onset_clock_s)) return clock_s - attempt->onset_clock_s;
    if (isnan(attempt->first_clock_s)) return -attempt->def.stage->params.foreperiod_s;
    return fmin(0, attempt->first_scene_s + clock_s - attempt->first_clock_s);
}

static void end(Attempt *attempt, Outcome outcome, double clock_s) {
    TrialRecord *record = &attempt->record;
    const Stage *stage = attempt->def.stage;
    double until_s = fmin(seconds_from_onset(attempt, clock_s), stage->params.timeout_s);
    RoadExtremes road = stage_road_extremes(stage, fmax(until_s, -stage->params.foreperiod_s));
    record->max_curvature_per_m = road.curvature_per_m;
    record->max_grade = road.grade;
    record->outcome = outcome;
    int limit = attempt->def.plan->protocol->max_dropped_frames;
    if (outcome_completes(outcome) && limit >= 0 && record->dropped_frames > limit) {
        record->outcome = OUTCOME_INTERRUPTED;
        record->interruption = "dropped frames";
    }
    attempt->over = true;
}

void attempt_tick(Attempt *attempt, double clock_s) {
    if (attempt->over) return;
    if (clock_s >= attempt->onset_clock_s + attempt->def.stage->params.timeout_s) {
        bool catch_trial = attempt->record.direction == DIRECTION_NONE;
        end(attempt, catch_trial ? OUTCOME_CORRECT_REJECTION : OUTCOME_TIMEOUT, clock_s);
    }
}

static void measure_at_response(TrialRecord *record, const Stage *stage, double rt_s) {
    TrajectoryPoint then = trajectory_at(&stage->trajectory, rt_s);
    record->rt_ms = round(rt_s * 1e6) / 1e3;
    record->gap_at_response_m = then.gap_m;
    record->looming_at_response_rad_s =
        trajectory_looming_rad_s(&then, stage->vehicle->body_width_m);
    record->eye_contrast_at_response = contrast_at_eye(stage, rt_s);
}

static Outcome score(const TrialRecord *record, double min_rt_s) {
    if (isnan(record->rt_ms) || record->rt_ms < min_rt_s * 1e3) return OUTCOME_EARLY;
    if (record->direction == DIRECTION_NONE) return OUTCOME_FALSE_ALARM;
    return record->response == record->direction ? OUTCOME_CORRECT : OUTCOME_WRONG;
}

void attempt_respond(Attempt *attempt, Direction response, double clock_s) {
    attempt_tick(attempt, clock_s);
    // A key that went down before this trial was on screen answers nothing.
    if (attempt->over || isnan(attempt->first_clock_s) || clock_s < attempt->first_clock_s) return;
    const Plan *plan = attempt->def.plan;
    TrialRecord *record = &attempt->record;
    record->response = response;
    record->key = response == DIRECTION_APPROACH ? plan->approach.name : plan->withdraw.name;
    if (clock_s >= attempt->onset_clock_s)
        measure_at_response(record, attempt->def.stage, clock_s - attempt->onset_clock_s);
    end(attempt, score(record, plan->protocol->min_rt_s), clock_s);
}

void attempt_interrupt(Attempt *attempt, const char *reason, double clock_s) {
    if (attempt->over) return;
    attempt->record.interruption = reason;
    end(attempt, OUTCOME_INTERRUPTED, clock_s);
}
