#include "report/data/cohort.h"

#include <assert.h>
#include <string.h>

#include "base/maths.h"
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
        const Settings *settings = &cohort->protocol->factors[f].levels[trial->levels[f]];
        for (size_t i = 0; i < settings->count; i++)
            note_param(&cohort->shown_at_level[f][trial->levels[f]][i], &cohort->arena,
                       &trial->params, settings->items[i].info, text);
    }
}

static void note_faults(SessionFaults *faults, const DatasetSession *session) {
    bool synced = true, calibrated = true, markers_lost = false;
    OnsetQuality worst = ONSET_FLIP;
    for (size_t s = 0; s < session->sitting_count && session->source != SOURCE_SIMULATED; s++) {
        if (session->sittings[s].row_count == 0) continue;
        synced &= session->sittings[s].apparatus.synced;
        calibrated &= session->sittings[s].apparatus.calibrated;
        markers_lost |= session->sittings[s].apparatus.markers_intact == CERTAINTY_NO;
        OnsetQuality quality = onset_quality_named(session->sittings[s].apparatus.onset_quality);
        if (quality > worst) worst = quality;
    }
    faults->unfinished += !session->finished;
    faults->onsets[worst]++;
    faults->markers_lost += markers_lost;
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

static Observation observe(Cohort *cohort, const DatasetRow *row, DetailReader details) {
    const TrialRecord *record = &row->record;
    const Trial *trial = &record->trial;
    const Adaptive *adaptive = cohort->protocol->adaptive;
    void *detail = arena_zeroed(&cohort->arena, 1, details.size);
    details.read(cohort->protocol, record, detail);
    Observation observation = {
        .track = adaptive && is_on_a_track(trial->track) ? (uint16_t)trial->track : 0,
        .subject = (uint32_t)cohort->subject_count - 1,
        .session = (uint32_t)cohort->session_count - 1,
        .direction = record->direction,
        .attempt = tallied_attempt(record),
        .answer = track_answer(cohort->protocol, record),
        .time_s = isnan(record->rt_ms) ? trial->params.timeout_s : record->rt_ms / 1000,
        .timeout_s = trial->params.timeout_s,
        .lamp_share = (float)record->lamp_screen_share,
        .level =
            adaptive ? in_protocols_unit(cohort, adaptive_level_of(adaptive, &trial->params)) : NAN,
        .threshold = in_protocols_unit(cohort, row->track_threshold),
        .detail = detail,
    };
    static_assert(LIMIT_LEVELS <= UINT16_MAX, "a level fits an Observation");
    for (size_t f = 0; f < LIMIT_FACTORS; f++) observation.levels[f] = (uint16_t)trial->levels[f];
    observation.levels[LEVEL_OF_BLOCK] =
        (uint16_t)clamp(trial->block - 1, 0, fmin(cohort->protocol->blocks - 1, UINT16_MAX));
    return observation;
}

static void add_attempt(Cohort *cohort, const DatasetSession *session, const DatasetRow *row,
                        DetailReader details) {
    size_t known = cohort->subject_count;
    if (known == 0 || strcmp(cohort->subjects[known - 1].code, session->code) != 0)
        cohort->subjects[cohort->subject_count++].code = session->code;
    Observation *observation = &cohort->observations[cohort->count++];
    *observation = observe(cohort, row, details);
    tally_add(&cohort->tally, observation->attempt);
    tally_add(&cohort->subjects[observation->subject].tally, observation->attempt);
}

static void add_session(Cohort *cohort, const DatasetSession *session, const DatasetRow *rows,
                        DetailReader details) {
    Buffer text = {0};
    size_t first = cohort->count;
    cohort->sessions[cohort->session_count++] = session;
    for (size_t i = 0; i < session->row_count; i++) {
        const Trial *trial = &rows[i].record.trial;
        cohort->practice_count += trial->phase == PHASE_PRACTICE;
        if (trial->phase == PHASE_PRACTICE) continue;
        add_attempt(cohort, session, &rows[i], details);
        note_params(cohort, trial, &text);
    }
    buffer_release(&text);
    note_faults(&cohort->faults, session);
    if (cohort->count > first)
        note_faults(&cohort->subjects[cohort->subject_count - 1].faults, session);
    int missing = session->planned_trials - session->completed_trials;
    if (missing > 0 && cohort->source != SOURCE_PILOT) // a pilot need not follow the plan
        *(session->finished ? &cohort->given_up_count : &cohort->unreached_count) +=
            (size_t)missing;
}

bool cohort_has_exclusion_rules(const Cohort *cohort) {
    for (ExclusionRule rule = 0; rule < EXCLUSION_RULE_COUNT; rule++)
        if (!isnan(cohort->protocol->exclude[rule])) return true;
    return false;
}

// The rules are held to all of a subject's sessions together, of which `first` is the first.
static bool apply_rules(Cohort *cohort, Dataset *dataset, const DatasetSession *first,
                        Error *error) {
    CohortSubject subject = {.code = first->code};
    const DatasetSession *end = dataset->sessions + dataset->session_count;
    for (const DatasetSession *s = first; s < end && s->subject_number == first->subject_number;
         s++) {
        if (!belongs(s, cohort->study, cohort->source)) continue;
        const DatasetRow *rows = dataset_rows(dataset, s, error);
        if (!rows) return false;
        for (size_t i = 0; i < s->row_count; i++)
            if (rows[i].record.trial.phase == PHASE_MAIN)
                tally_add(&subject.tally, tallied_attempt(&rows[i].record));
    }
    bool breaks = false;
    for (ExclusionRule rule = 0; rule < EXCLUSION_RULE_COUNT; rule++)
        breaks |= tally_breaks(&subject.tally, cohort->protocol, rule);
    if (breaks) cohort->removed[cohort->removed_count++] = subject;
    return true;
}

static bool add_sessions(Cohort *cohort, Dataset *dataset, DetailReader details, Findings *findings,
                         Error *error) {
    size_t subject = SIZE_MAX, removed_before = 0;
    for (size_t i = 0; i < dataset->session_count; i++) {
        const DatasetSession *session = &dataset->sessions[i];
        if (!findings_progress(findings, "Analysing sessions", i + 1, dataset->session_count))
            return FAIL(error, ERROR_FAILED, "Stopped, and nothing was written.");
        if (!belongs(session, cohort->study, cohort->source)) continue;
        if (session->subject_number != subject && cohort_has_exclusion_rules(cohort)) {
            subject = session->subject_number;
            removed_before = cohort->removed_count;
            if (!apply_rules(cohort, dataset, session, error)) return false;
        }
        if (cohort->removed_count > removed_before) continue;
        const DatasetRow *rows = dataset_rows(dataset, session, error);
        if (!rows) return false;
        add_session(cohort, session, rows, details);
    }
    return true;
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
                 DetailReader details, Findings *findings, Error *error) {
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
    cohort->removed = ARENA_NEW(arena, CohortSubject, dataset->session_count);
    cohort->shown = ARENA_NEW(arena, Shown, param_count());
    for (size_t i = 0; i < cohort->protocol->factor_count; i++)
        cohort->shown_at_level[i] = shown_for_levels(arena, &cohort->protocol->factors[i]);
    return add_sessions(cohort, dataset, details, findings, error);
}

void cohort_release(Cohort *cohort) {
    arena_release(&cohort->arena);
}

const char *cohort_subject_noun(const Cohort *cohort) {
    static const char *const NOUNS[] = {"subject", "pilot subject", "simulated subject"};
    return NOUNS[cohort->source];
}

const Shown *cohort_shown(const Cohort *cohort, const char *parameter) {
    return &cohort->shown[param_index(param_find(parameter))];
}
