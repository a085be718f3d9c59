#include "report/data/cohort.h"

#include <string.h>

#include "base/memory.h"
#include "protocol/adaptive.h"
#include "protocol/settings.h"

static bool belongs(const DatasetSession *session, const DatasetStudy *study, DataSource source) {
    return session->study == study && session->source == source && session->row_count > 0;
}

bool cohort_exists(const Dataset *dataset, const DatasetStudy *study, DataSource source) {
    for (size_t i = 0; i < dataset->session_count; i++)
        if (belongs(&dataset->sessions[i], study, source)) return true;
    return false;
}

static void note_param(Shown *shown, Arena *arena, const Params *params, const ParamInfo *info,
                       Buffer *text) {
    if (info->type == PARAM_NUMBER) {
        shown_note_number(shown, param_number(params, info));
    } else if (!shown->has_more) {
        buffer_clear(text);
        param_add_text(text, params, info);
        shown_note_text(shown, arena, buffer_text(text));
    }
}

static void note_params(Cohort *cohort, const Trial *trial, Buffer *text) {
    for (size_t i = 0, count = param_count(); i < count; i++)
        note_param(&cohort->shown[i], &cohort->arena, &trial->params, param_at(i), text);
    for (size_t f = 0; f < cohort->protocol->factor_count; f++) {
        if (!cohort->shown_at_level[f]) continue;
        const Settings *settings = &cohort->protocol->factors[f].levels[trial->levels[f]];
        for (size_t i = 0; i < settings->count; i++)
            note_param(&cohort->shown_at_level[f][trial->levels[f]][i], &cohort->arena,
                       &trial->params, settings->items[i].info, text);
    }
}

static void note_faults(SessionFaults *faults, const DatasetSession *session) {
    bool synced = true, calibrated = true;
    for (size_t s = 0; s < session->sitting_count && session->source != SOURCE_SIMULATED; s++) {
        if (session->sittings[s].row_count == 0) continue;
        synced &= session->sittings[s].apparatus.synced;
        calibrated &= session->sittings[s].apparatus.calibrated;
    }
    faults->unfinished += !session->finished;
    faults->unsynced += !synced;
    faults->uncalibrated += !calibrated;
    faults->resumed += session->sitting_count > 1;
}

static bool is_on_a_track(int track) {
    return track > 0 && track <= ADAPTIVE_TRACK_LIMIT;
}

static double in_protocols_unit(const Cohort *cohort, double level) {
    if (cohort->adaptive == cohort->protocol->adaptive) return level;
    return level * cohort->adaptive->high / cohort->protocol->adaptive->high;
}

static Observation observe(const Cohort *cohort, const DatasetRow *row) {
    const TrialRecord *record = &row->record;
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
        .dropped_frames = record->dropped_frames > 0,
        .lamps_clipped = record->lamps_clipped,
        .track = adaptive && is_on_a_track(record->trial.track) ? record->trial.track : 0,
        .level = adaptive ? in_protocols_unit(cohort, adaptive_level_of(adaptive, params)) : NAN,
        .threshold = in_protocols_unit(cohort, row->track_threshold),
    };
    memcpy(observation.levels, record->trial.levels, sizeof observation.levels);
    return observation;
}

static void add_attempt(Cohort *cohort, const DatasetSession *session, const DatasetRow *row) {
    const TrialRecord *record = &row->record;
    size_t known = cohort->subject_count;
    if (known == 0 || strcmp(cohort->subjects[known - 1].code, session->code) != 0)
        cohort->subjects[cohort->subject_count++].code = session->code;
    CohortSubject *subject = &cohort->subjects[cohort->subject_count - 1];
    cohort->observations[cohort->count++] = observe(cohort, row);
    cohort->outcomes[record->outcome]++;
    subject->outcomes[record->outcome]++;
    cohort->completed_count += outcome_completes(record->outcome);
    subject->completed_count += outcome_completes(record->outcome);
    cohort->frames += (size_t)record->frames;
    cohort->dropped_frames += (size_t)record->dropped_frames;
}

static void add_session(Cohort *cohort, const DatasetSession *session, const DatasetRow *rows) {
    Buffer text = {0};
    size_t first = cohort->count;
    cohort->sessions[cohort->session_count++] = session;
    for (size_t i = 0; i < session->row_count; i++) {
        const TrialRecord *record = &rows[i].record;
        cohort->practice_count += record->trial.phase == PHASE_PRACTICE;
        if (record->trial.phase == PHASE_PRACTICE) continue;
        add_attempt(cohort, session, &rows[i]);
        note_params(cohort, &record->trial, &text);
    }
    buffer_release(&text);
    note_faults(&cohort->faults, session);
    if (cohort->count > first)
        note_faults(&cohort->subjects[cohort->subject_count - 1].faults, session);
}

static Shown **shown_for_levels(Arena *arena, const Factor *factor) {
    Shown **levels = ARENA_NEW(arena, Shown *, factor->level_count);
    for (size_t i = 0; i < factor->level_count; i++)
        levels[i] = ARENA_NEW(arena, Shown, factor->levels[i].count);
    return levels;
}

static const Adaptive *adaptive_as_written(Arena *arena, const Protocol *protocol) {
    if (!protocol->adaptive || !protocol->adaptive->alias) return protocol->adaptive;
    Setting named = {protocol->adaptive->param, .alias = protocol->adaptive->alias};
    double unit = setting_converted(&named, 1);
    ParamInfo *param = ARENA_NEW(arena, ParamInfo, 1);
    *param = *named.info;
    param->name = named.alias->name;
    param->low /= unit;
    param->high /= unit;
    Adaptive *rule = ARENA_NEW(arena, Adaptive, 1);
    *rule = *protocol->adaptive;
    rule->param = param;
    rule->low /= unit;
    rule->high /= unit;
    return rule;
}

bool cohort_load(Cohort *cohort, Dataset *dataset, const DatasetStudy *study, DataSource source,
                 Error *error) {
    *cohort = (Cohort){.study = study, .source = source};
    cohort->protocol = dataset_protocol(dataset, study, error);
    if (!cohort->protocol) return false;
    cohort->files = dataset_files(dataset, study, error);
    if (!cohort->files) return false;

    size_t row_count = 0;
    for (size_t i = 0; i < dataset->session_count; i++)
        if (belongs(&dataset->sessions[i], study, source))
            row_count += dataset->sessions[i].row_count;
    Arena *arena = &cohort->arena;
    cohort->adaptive = adaptive_as_written(arena, cohort->protocol);
    cohort->observations = ARENA_NEW(arena, Observation, row_count);
    cohort->sessions = ARENA_NEW(arena, const DatasetSession *, dataset->session_count);
    cohort->subjects = ARENA_NEW(arena, CohortSubject, dataset->session_count);
    cohort->shown = ARENA_NEW(arena, Shown, param_count());
    for (size_t i = 0; i < cohort->protocol->factor_count; i++)
        if (!cohort->protocol->factors[i].param)
            cohort->shown_at_level[i] = shown_for_levels(arena, &cohort->protocol->factors[i]);

    for (size_t i = 0; i < dataset->session_count; i++) {
        const DatasetSession *session = &dataset->sessions[i];
        if (!belongs(session, study, source)) continue;
        const DatasetRow *rows = dataset_rows(dataset, session, error);
        if (!rows) return false;
        add_session(cohort, session, rows);
    }
    return true;
}

void cohort_release(Cohort *cohort) {
    arena_release(&cohort->arena);
}

bool subject_is_mostly_wrong(const CohortSubject *subject) {
    const size_t fewest = 4; // that are more than a slip or two
    size_t wrong = subject->outcomes[OUTCOME_WRONG];
    return wrong >= fewest && wrong > subject->outcomes[OUTCOME_CORRECT];
}

const Shown *cohort_shown(const Cohort *cohort, const char *parameter) {
    return &cohort->shown[param_index(param_find(parameter))];
}
