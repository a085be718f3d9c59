#include "analysis/cohort.h"

#include <string.h>

#include "base/memory.h"
#include "plan/adaptive.h"
#include "protocol/adaptive.h"

static bool belongs(const DatasetSession *session, const DatasetStudy *study, DataSource source) {
    return session->study == study && session->source == source && session->row_count > 0;
}

bool cohort_exists(const Dataset *dataset, const DatasetStudy *study, DataSource source) {
    for (size_t i = 0; i < dataset->session_count; i++)
        if (belongs(&dataset->sessions[i], study, source)) return true;
    return false;
}

static void note_text(Shown *shown, Arena *arena, const char *text) {
    for (size_t i = 0; i < shown->text_count; i++)
        if (strcmp(shown->texts[i], text) == 0) return;
    if (shown->text_count == SHOWN_TEXT_LIMIT)
        shown->has_more_texts = true;
    else if (*text)
        shown->texts[shown->text_count++] = arena_text(arena, text);
}

static void note_params(Cohort *cohort, const Params *params, Buffer *text) {
    for (size_t i = 0, count = param_count(); i < count; i++) {
        const ParamInfo *info = param_at(i);
        Shown *shown = &cohort->shown[i];
        if (info->type == PARAM_NUMBER) {
            double number = param_number(params, info);
            shown->low = fmin(shown->low, number);
            shown->high = fmax(shown->high, number);
        } else if (!shown->has_more_texts) {
            buffer_clear(text);
            param_add_text(text, params, info);
            note_text(shown, &cohort->arena, buffer_text(text));
        }
    }
}

static Observation observe(const Cohort *cohort, const TrialRecord *record) {
    const Params *params = &record->trial.params;
    const Adaptive *adaptive = cohort->protocol->adaptive;
    Observation observation = {
        .subject = cohort->subject_count - 1,
        .session = cohort->session_count - 1,
        .direction = record->direction,
        .outcome = record->outcome,
        .time_s = isnan(record->rt_ms) ? params->timeout_s : record->rt_ms / 1000,
        .timeout_s = params->timeout_s,
        .speed_delta_mph = params->speed_delta_mph,
        .ramp_s = params->ramp_s,
        .looming_rad_s = record->looming_at_response_rad_s,
        .frames = record->frames,
        .dropped_frames = record->dropped_frames,
        .lamps_clipped = record->lamps_clipped,
        .track = adaptive ? record->trial.track : 0,
        .level = adaptive ? adaptive_level_of(adaptive, params) : NAN,
    };
    memcpy(observation.levels, record->trial.levels, sizeof observation.levels);
    return observation;
}

// The tracks are run again from the answers, so that their estimates are the session's own.
static void add_rows(Cohort *cohort, const DatasetSession *session, const DatasetRow *rows) {
    Tracks *tracks = tracks_create(cohort->protocol);
    Buffer text = {0};
    size_t first = cohort->count;
    for (size_t i = 0; i < session->row_count; i++) {
        const TrialRecord *record = &rows[i].record;
        if (record->trial.phase == PHASE_PRACTICE) {
            cohort->practice_count++;
            continue;
        }
        size_t known = cohort->subject_count;
        if (known == 0 || strcmp(cohort->subjects[known - 1], session->subject) != 0)
            cohort->subjects[cohort->subject_count++] = session->subject;
        cohort->observations[cohort->count++] = observe(cohort, record);
        cohort->outcomes[record->outcome]++;
        note_params(cohort, &record->trial.params, &text);
        if (!outcome_completes(record->outcome)) continue;
        cohort->completed_count++;
        TrackAnswer given = record->outcome == OUTCOME_CORRECT ? ANSWER_RIGHT : ANSWER_WRONG;
        tracks_learn(tracks, &record->trial,
                     record->outcome == OUTCOME_TIMEOUT ? ANSWER_NONE : given);
    }
    for (size_t i = first; i < cohort->count; i++)
        cohort->observations[i].threshold = tracks_threshold(tracks, cohort->observations[i].track);
    buffer_release(&text);
    tracks_destroy(tracks);
}

bool cohort_load(Cohort *cohort, Dataset *dataset, const DatasetStudy *study, DataSource source,
                 Error *error) {
    *cohort = (Cohort){.study = study, .source = source};
    cohort->protocol = dataset_protocol(dataset, study, error);
    if (!cohort->protocol) return false;

    size_t row_count = 0;
    for (size_t i = 0; i < dataset->session_count; i++)
        if (belongs(&dataset->sessions[i], study, source))
            row_count += dataset->sessions[i].row_count;
    Arena *arena = &cohort->arena;
    cohort->observations = ARENA_NEW(arena, Observation, row_count);
    cohort->sessions = ARENA_NEW(arena, const DatasetSession *, dataset->session_count);
    cohort->subjects = ARENA_NEW(arena, const char *, dataset->session_count);
    cohort->shown = ARENA_NEW(arena, Shown, param_count());
    for (size_t i = 0; i < param_count(); i++) cohort->shown[i] = (Shown){.low = NAN, .high = NAN};

    for (size_t i = 0; i < dataset->session_count; i++) {
        const DatasetSession *session = &dataset->sessions[i];
        if (!belongs(session, study, source)) continue;
        const DatasetRow *rows = dataset_rows(dataset, session, error);
        if (!rows) return false;
        cohort->sessions[cohort->session_count++] = session;
        add_rows(cohort, session, rows);
    }
    return true;
}

void cohort_release(Cohort *cohort) {
    arena_release(&cohort->arena);
}

const Shown *cohort_shown(const Cohort *cohort, const char *parameter) {
    size_t index = 0;
    while (strcmp(param_at(index)->name, parameter) != 0) index++;
    return &cohort->shown[index];
}
