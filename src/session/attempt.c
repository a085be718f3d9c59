#include "session/attempt.h"

#include <assert.h>
#include <float.h>
#include <math.h>

#include "base/memory.h"

// A fifth of a period is well above the jitter of a stamp, and well below a missed frame.
static const double DROPPED_AT_PERIODS = 1.2;

// A pedal that is down as a drive begins sends no event of its own.
static void press_what_is_held(const Attempt *attempt) {
    Showing *showing = attempt->showing;
    if (!showing->def.protocol->task.form->drives) return;
    for (size_t role = 0; role < TASK_ROLE_LIMIT; role++)
        if (attempt->levels[role] > 0)
            showing_act(showing, &(Action){ACTION_LEVEL, -timeline_lead_s(&showing->timeline), role,
                                           .level = attempt->levels[role]});
}

void attempt_note_level(Attempt *attempt, const Action *action) {
    if (action->kind == ACTION_KEY) return;
    assert(action->role < TASK_ROLE_LIMIT);
    attempt->levels[action->role] = action->level;
}

void attempt_begin(Attempt *attempt, Showing *showing, int number, double elapsed_s) {
    attempt->showing = showing;
    attempt->first_clock_s = attempt->onset_clock_s = attempt->latest_clock_s = NAN;
    showing->record.attempt = number;
    showing->record.elapsed_s = elapsed_s;
    press_what_is_held(attempt);
    if (showing->def.frame_s <= 0) return;
    double longest_s = timeline_lead_s(&showing->timeline) + showing->trial.params.timeout_s;
    RESERVE(attempt->frame_times_s, attempt->frame_time_capacity,
            (size_t)(1.1 * longest_s / showing->def.frame_s) + 8);
}

void attempt_release(Attempt *attempt) {
    free(attempt->frame_times_s);
    *attempt = (Attempt){0};
}

// A display holds each frame for a period, so a frame shows the middle of its period. The speed
// then changes just as the onset frame appears, and that frame is the first in which it shows.
static double ideal_scene_time_s(const Attempt *attempt, double clock_s) {
    const Showing *showing = attempt->showing;
    const Timeline *timeline = &showing->timeline;
    double middle_s = showing->def.frame_s / 2;
    if (isnan(attempt->first_clock_s)) return middle_s - timeline_lead_s(timeline);
    double scene_s = clock_s - attempt->anchor_clock_s + attempt->anchor_s;
    // However late its first frame is, each part up to the onset's is seen from its beginning.
    if (showing->shown_s < 0) {
        const TrialPart *next = timeline_part_at(timeline, showing->shown_s) + 1;
        if (scene_s >= next->begin_s) scene_s = next->begin_s + middle_s;
    }
    // After a frame that came sooner than expected, the scene waits and never runs backward.
    return fmax(scene_s, showing->shown_s);
}

double attempt_scene_time_s(const Attempt *attempt, double clock_s) {
    // As it will be stored, so that a replay draws the very same frame.
    return (float)ideal_scene_time_s(attempt, clock_s);
}

static void count_frame(Attempt *attempt, double scene_s, double clock_s) {
    Showing *showing = attempt->showing;
    TrialRecord *record = &showing->record;
    double periods = (clock_s - attempt->latest_clock_s) / showing->def.frame_s;
    // An even field looks the same however long it is held.
    if (periods > DROPPED_AT_PERIODS && showing_shot(showing, showing->shown_s).kind == PART_SCENE)
        record->dropped_frames += (int)fmax(1, round(periods) - 1);
    RESERVE(attempt->frame_times_s, attempt->frame_time_capacity, record->frame_time_count + 1);
    attempt->frame_times_s[record->frame_time_count++] = (float)scene_s;
    record->frame_times_s = attempt->frame_times_s;
    record->frames++;
}

// Negative until the onset frame is on the screen, however late that is.
static double seconds_from_onset(const Attempt *attempt, double clock_s) {
    if (!isnan(attempt->onset_clock_s)) return clock_s - attempt->onset_clock_s;
    if (isnan(attempt->first_clock_s)) return -timeline_lead_s(&attempt->showing->timeline);
    return fmin(-DBL_MIN, attempt->anchor_s + clock_s - attempt->anchor_clock_s);
}

void attempt_frame_shown(Attempt *attempt, double scene_s, double clock_s, bool lamps_clipped) {
    Showing *showing = attempt->showing;
    if (showing->over) return;
    if (showing->def.frame_s > 0) count_frame(attempt, scene_s, clock_s);
    const TrialPart *part = timeline_part_at(&showing->timeline, fmin(scene_s, 0));
    bool first = isnan(attempt->first_clock_s);
    if (first || showing->shown_s < part->begin_s) {
        attempt->anchor_clock_s = clock_s;
        attempt->anchor_s = part->begin_s + showing->def.frame_s / 2;
    }
    if (first) attempt->first_clock_s = clock_s;
    if (scene_s >= 0 && isnan(attempt->onset_clock_s)) attempt->onset_clock_s = clock_s;
    attempt->latest_clock_s = clock_s;
    showing_see_frame(showing, scene_s, seconds_from_onset(attempt, clock_s));
    showing->record.lamps_clipped |= lamps_clipped;
}

double attempt_deadline_s(const Attempt *attempt) {
    if (isnan(attempt->onset_clock_s)) return INFINITY;
    return attempt->onset_clock_s + attempt->showing->trial.params.timeout_s;
}

static void judge_frames(Showing *showing) {
    TrialRecord *record = &showing->record;
    int limit = showing->def.protocol->max_dropped_frames;
    if (!showing->over || !outcome_completes(record->outcome)) return;
    if (limit < 0 || record->dropped_frames <= limit) return;
    record->outcome = OUTCOME_INTERRUPTED;
    record->interruption = "dropped frames";
}

void attempt_tick(Attempt *attempt, double clock_s) {
    Showing *showing = attempt->showing;
    if (clock_s >= attempt_deadline_s(attempt))
        showing_time_out(showing);
    else
        showing_advance(showing, seconds_from_onset(attempt, clock_s));
    judge_frames(showing);
}

void attempt_act(Attempt *attempt, Action action, double clock_s) {
    attempt_tick(attempt, clock_s);
    // A key that went down before this trial was on screen answers nothing.
    bool on_screen = clock_s >= attempt->first_clock_s;
    if (!on_screen && action.kind != ACTION_LEVEL) return;
    action.time_s = seconds_from_onset(attempt, clock_s);
    showing_act(attempt->showing, &action);
    judge_frames(attempt->showing);
}

void attempt_interrupt(Attempt *attempt, const char *reason, double clock_s) {
    showing_interrupt(attempt->showing, reason, seconds_from_onset(attempt, clock_s));
}
