#include "task/showing.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "task/task.h"
#include "world/light/lamp_screen.h"
#include "world/vehicle/contrast.h"

static const Task *task_in(const Showing *showing) {
    return task_of(showing->def.protocol);
}

void showing_measure_onset(Showing *showing, bool reached) {
    TrialRecord *record = &showing->record;
    record->eye_contrast_at_onset = reached ? contrast_at_eye(showing->stages, 0) : NAN;
    ScreenLight light =
        reached ? lamps_screen_light(showing->stages) : (ScreenLight){.shown_deg2 = NAN};
    record->lamp_screen_light_deg2 = light.shown_deg2;
    record->lamp_screen_share = light.asked_deg2 > 0 ? light.shown_deg2 / light.asked_deg2 : NAN;
}

bool showing_restage(Showing *showing, const Params *params, Error *error) {
    Trial trial = showing->trial;
    trial.params = *params;
    if (task_in(showing)->amend) task_in(showing)->amend(showing, &trial.params);
    params = &trial.params;
    const Protocol *protocol = showing->def.protocol;
    Timeline timeline = task_timeline(protocol, &trial, showing->def.frame_s);
    // Nothing is laid out for a stretch of road that is never seen.
    Params seen = task_params_while_seen(protocol, params, false);
    Stage stage;
    if (!stage_init(&stage, showing->def.assets, &seen, trial.seed, error)) return false;
    showing->trial = trial;
    showing->timeline = timeline;
    showing->stages[0] = stage;
    showing->stagings++;

    TrialRecord *record = &showing->record;
    record->trial = trial;
    record->trial.params = stage.params;
    record->trial.params.timeout_s = params->timeout_s;
    record->direction = direction_of(params);
    showing_measure_onset(showing, true);
    return !task_in(showing)->staged || task_in(showing)->staged(showing, error);
}

bool showing_begin(Showing *showing, const ShowingDef *def, const Trial *trial, Error *error) {
    unsigned stagings = showing->stagings;
    showing_release(showing);
    *showing = (Showing){*def, *trial, .stagings = stagings, .shown_s = -INFINITY,
                         .record = record_blank()};
    const Task *task = task_in(showing);
    showing->state = NEW(char, task->state_size + 1);
    if (task->begin) task->begin(showing);
    return showing_restage(showing, &showing->trial.params, error);
}

bool showing_recall(Showing *showing, const ShowingDef *def, const TrialRecord *record,
                    Error *error) {
    const Task *task = task_of(def->protocol);
    Trial trial = record->trial;
    if (task->recall) task->recall(&trial, def->protocol, record);
    if (!showing_begin(showing, def, &trial, error)) return false;
    if (task->replay) task->replay(showing, record);
    if (task->show_answer && record->answer_path)
        buffer_add(&showing->answer_path, record->answer_path);
    return true;
}

void showing_seek(Showing *showing, double time_s) {
    const char *path = buffer_text(&showing->answer_path);
    char answer[64], *end;
    while (strtod(path + showing->path_seen, &end) <= time_s && *end == '=') {
        int length = (int)strcspn(++end, " ");
        snprintf(answer, sizeof answer, "%.*s", length, end);
        showing->path_seen = (size_t)(end + length - path);
        task_in(showing)->show_answer(showing, answer);
    }
}

void showing_release(Showing *showing) {
    if (showing->state && task_in(showing)->release) task_in(showing)->release(showing);
    free(showing->state);
    buffer_release(&showing->text);
    buffer_release(&showing->prompt);
    buffer_release(&showing->answer_path);
    *showing = (Showing){0};
}

Shot showing_shot(const Showing *showing, double time_s) {
    const TrialPart *part = timeline_part_at(&showing->timeline, time_s);
    bool off = part->flicker_s > 0 && fmod(time_s / part->flicker_s, 2) >= 1;
    Shot shot = {part->kind, &showing->stages[part->stage],
                 part->own_clock ? time_s - part->begin_s : time_s,
                 .vehicle_hidden = part->vehicle_hidden || off};
    if (task_in(showing)->dress) task_in(showing)->dress(showing, &shot);
    return shot;
}

Shot showing_own_shot(const Showing *showing, double scene_s) {
    for (size_t i = 0; i + 1 < showing->timeline.count; i++) {
        const TrialPart *part = &showing->timeline.parts[i];
        if (!part->own_clock || part->stage != 0) continue;
        bool shown = scene_s >= 0 && scene_s < part[1].begin_s - part->begin_s;
        return (Shot){shown ? PART_SCENE : PART_BLANK, showing->stages, .scene_s = scene_s};
    }
    return showing_shot(showing, scene_s);
}

void shot_scene(const Shot *shot, double frame_s, Scene *scene) {
    scene_at(shot->stage, shot->scene_s, frame_s, scene);
    if (shot->vehicle_hidden) scene_hide_vehicle(scene);
}

void showing_act(Showing *showing, const Action *action) {
    assert(action->kind == ACTION_KEY ||
           action->role < task_form_role_count(showing->def.protocol->task.form));
    if (!showing->over) task_in(showing)->act(showing, action);
}

void showing_advance(Showing *showing, double time_s) {
    if (!showing->over && task_in(showing)->advance) task_in(showing)->advance(showing, time_s);
}

void showing_see_frame(Showing *showing, double scene_s, double time_s) {
    showing->shown_s = scene_s;
    if (task_in(showing)->shown) task_in(showing)->shown(showing, scene_s, time_s);
}

void showing_time_out(Showing *showing) {
    const Params *params = &showing->record.trial.params;
    showing_advance(showing, params->timeout_s);
    bool catch_trial = task_answer(showing->def.protocol, params) == ANSWER_CATCH;
    showing_end(showing, catch_trial ? OUTCOME_CORRECT_REJECTION : OUTCOME_TIMEOUT,
                params->timeout_s);
}

void showing_interrupt(Showing *showing, const char *reason, double time_s) {
    if (showing->over) return;
    if (task_in(showing)->interrupt) task_in(showing)->interrupt(showing, time_s);
    showing_end(showing, OUTCOME_INTERRUPTED, time_s);
    if (showing->record.outcome == OUTCOME_INTERRUPTED) showing->record.interruption = reason;
}

void showing_end(Showing *showing, Outcome outcome, double time_s) {
    if (showing->over) return;
    TrialRecord *record = &showing->record;
    const Stage *stage = &showing->stages[0];
    // A scene that came before the question was seen to its end.
    bool asked = showing_shot(showing, time_s).kind == PART_QUESTION;
    double until_s = asked ? stage->params.timeout_s : fmin(time_s, stage->params.timeout_s);
    RoadExtremes road = stage_road_extremes(stage, fmax(until_s, -stage->params.foreperiod_s));
    record->max_curvature_per_m = road.curvature_per_m;
    record->max_grade = road.grade;
    record->outcome = outcome;
    showing->over = true;
}

static double whole_microseconds_ms(double time_s) {
    return round(time_s * 1e6) / 1e3;
}

bool showing_note_response(Showing *showing, const Action *press) {
    TrialRecord *record = &showing->record;
    const Protocol *protocol = showing->def.protocol;
    record->response = protocol->task.form->roles[press->role].response;
    record->key = showing->def.controls[press->role].name;
    if (press->time_s < 0) return false;
    record->rt_ms = whole_microseconds_ms(press->time_s);
    Shot shot = showing_shot(showing, press->time_s);
    if (shot.kind == PART_SCENE && !shot.vehicle_hidden &&
        params_have_vehicle(&shot.stage->params)) {
        TrajectoryPoint point = trajectory_at(&shot.stage->trajectory, shot.scene_s);
        record->gap_at_response_m = point.gap_m;
        record->looming_at_response_rad_s =
            trajectory_looming_rad_s(&point, shot.stage->vehicle->body_width_m);
        record->eye_contrast_at_response = contrast_at_eye(shot.stage, shot.scene_s);
    }
    return !showing_is_too_soon(showing, press);
}

bool showing_is_too_soon(const Showing *showing, const Action *press) {
    return press->time_s < 0 ||
           whole_microseconds_ms(press->time_s) < showing->def.protocol->min_rt_s * 1e3;
}

// It shows from the next frame, which begins half a period after the middle of the latest.
void showing_note_answer(Showing *showing, const char *answer, double time_s) {
    double frame_s = showing->def.frame_s;
    Buffer *path = &showing->answer_path;
    buffer_printf(path, "%s%.3f=%s", path->length ? " " : "",
                  frame_s > 0 ? showing->shown_s + frame_s / 2 : time_s, answer);
    showing->record.answer_path = buffer_text(path);
}

static bool is_other_response(const Showing *showing, size_t role) {
    const char *response = showing->def.protocol->task.form->roles[role].response;
    return response && strcmp(response, showing->record.response) != 0;
}

bool showing_takes_second_key(const Showing *showing) {
    if (!showing->record.key || showing->record.second_key) return false;
    for (size_t role = 0; role < showing->def.protocol->control_count; role++)
        if (is_other_response(showing, role)) return true;
    return false;
}

void showing_note_second_key(Showing *showing, size_t role, double after_s) {
    if (!showing_takes_second_key(showing) || !is_other_response(showing, role)) return;
    showing->record.second_key = showing->def.controls[role].name;
    showing->record.second_key_ms = whole_microseconds_ms(after_s);
}

// PHRASE_COUNT for nothing. What concerns only the keys' timing teaches no answer, so is always
// said.
static Phrase feedback_for(Outcome outcome, bool tells_the_truth) {
    switch (outcome) {
    case OUTCOME_TIMEOUT: return PHRASE_TOO_SLOW;
    case OUTCOME_EARLY: return PHRASE_TOO_EARLY;
    case OUTCOME_CORRECT:
    case OUTCOME_CORRECT_REJECTION: return tells_the_truth ? PHRASE_CORRECT : PHRASE_COUNT;
    case OUTCOME_COLLISION:
    case OUTCOME_LEFT_ROAD:
    case OUTCOME_PASSED:
    case OUTCOME_WRONG:
    case OUTCOME_FALSE_ALARM: return tells_the_truth ? PHRASE_WRONG : PHRASE_COUNT;
    default: return PHRASE_COUNT;
    }
}

void showing_add_feedback(const Showing *showing, Buffer *out) {
    const Protocol *protocol = showing->def.protocol;
    PhraseBlanks blanks = {.labels = showing->def.labels};
    Phrase phrase = feedback_for(showing->record.outcome, protocol->task.feedback);
    const Task *task = task_in(showing);
    if (showing->record.outcome == OUTCOME_ANSWERED && protocol->task.feedback &&
        task->tell_truth) {
        task->tell_truth(showing, &blanks);
        phrase = PHRASE_TRUTH;
    }
    if (phrase != PHRASE_COUNT) phrase_add(out, protocol, phrase, &blanks);
}
