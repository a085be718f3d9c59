// The sessions and trials of one or more databases, merged and de-identified. Sessions are held in
// memory and trials are read a session at a time, so stations can go on writing meanwhile.
#pragma once

#include "store/sessions/series.h"

enum { DATA_SOURCE_COUNT = SOURCE_SIMULATED + 1 };
enum { DATASET_OLDEST_AGE = 89 }; // older subjects are given this age, unless IDs are kept

typedef struct {
    const char *const *paths;
    size_t path_count;
    bool include_pilot, include_simulated;
    bool keep_ids;
    // Leaves excluded sessions out, and makes one study of versions that differ only in wording.
    bool for_analysis;
} DatasetDef;

typedef struct {
    const char *name;
    const ParamInfo *param; // NULL for the researcher's named bundles
    const char *order;      // "mixed", "blocked" or "between"
    bool numeric;           // its labels are numbers
    size_t level_count;
    const char *const *labels; // indexed by Trial.levels
} DatasetFactor;

// One protocol, as some of the sessions ran it. An edited protocol is another study.
typedef struct {
    size_t index; // in Dataset.studies
    const char *name, *title;
    const char *sha256;                     // of the protocol's original bytes
    const char *approval, *consent_version; // each NULL when absent
    size_t wordings; // above 1 where versions in other words were pooled into this, the latest
    bool asks_consent;
    const TaskForm *task;
    const ParamInfo *adapted; // what its adaptive tracks set, or NULL
    size_t factor_count;
    const DatasetFactor *factors;
    const char *conditions_sha256; // of what its table of conditions says; "" without one
    size_t row_label_count;
    const RowLabel *row_labels;
    size_t question_count;
    const Question *questions;
} DatasetStudy;

typedef struct {
    Apparatus apparatus; // without rig_json, which may name a place or a date
    double screen_width_cm, distance_cm, white_cd_m2; // from the rig; NAN where it has none
    const char *version;
    size_t row_count; // 0 for one that stopped before its first trial
} DatasetSitting;

typedef struct {
    double number;      // NAN unless a number was given
    const char *choice; // NULL unless one was chosen
} DatasetAnswer;

typedef struct {
    size_t index;          // in Dataset.sessions
    size_t subject_number; // from 0 to subject_count - 1; a subject's sessions are adjacent
    const char *subject;   // the code, or with keep_ids the ID
    const char *code;
    DataSource source;
    int number;
    const DatasetStudy *study;
    const char *note;          // SessionDef.note, or NULL
    const char *excluded;      // the experimenter's reason, or NULL
    const char *private_notes; // NULL without keep_ids
    const char
        *group; // its between-subject levels, as "lamps = steady"; NULL without any or a trial
    bool changed_group, changed_keys; // from the subject's first session of the study
    int year;
    double seed; // NAN where it would give the ID or the date away
    bool finished, consented;
    const char *keys[TASK_ROLE_LIMIT];    // what this subject pressed for each of the task's roles
    int planned_trials, completed_trials; // of the main phase
    size_t row_count;                     // every attempt, practice included
    size_t series_parts;                  // how much telemetry is stored; 0 if nobody drove
    size_t sitting_count;                 // at least 1
    const DatasetSitting *sittings;
    const DatasetAnswer *answers; // one for each of the study's questions
    size_t result_count, used_count;
    const SavedValue *results, *used; // kept for later sessions, and taken from earlier ones
} DatasetSession;

typedef struct {
    size_t subjects, sessions, rows;
} DatasetCount;

typedef struct {
    DatasetCount withdrawn;                    // and still in some file
    size_t erased_subjects;                    // of whom only the count remains
    size_t declined;                           // refusals of consent
    DatasetCount by_source[DATA_SOURCE_COUNT]; // pilot or simulated, and not included
    size_t unconsented_sessions;               // stopped at the consent screen
    size_t excluded_sessions;                  // only for an analysis
    size_t duplicate_rows;                     // found again in a copy, and counted once
    size_t diverged_rows; // only in the shorter of two copies of a session that both went on
} DatasetLeftOut;

typedef struct {
    size_t study_count;
    const DatasetStudy *studies;
    size_t subject_count;
    size_t session_count;
    const DatasetSession *sessions; // in the order of `subject`, then of `number`
    size_t row_count;
    bool keeps_ids;
    DatasetLeftOut left_out;
    // For the experimenter's terminal, never for a file: they may hold IDs and paths.
    size_t warning_count;
    const char *const *warnings;
    struct DatasetReader *reader;
} Dataset;

typedef struct {
    TrialRecord record;     // without frame times; files in its parameters have lost their folders
    int sitting;            // from 1
    double track_threshold; // of its adaptive track, at the session's end; or NAN
    int64_t id;             // in its database
} DatasetRow;

Dataset *dataset_open(const DatasetDef *def, Error *error);
void dataset_close(Dataset *dataset); // takes NULL

// The session's `row_count` rows in the order shown. They last until the next call.
const DatasetRow *dataset_rows(Dataset *dataset, const DatasetSession *session, Error *error);
// The telemetry or the probes of one of those rows. They last until the next call.
bool dataset_series(Dataset *dataset, const DatasetSession *session, const DatasetRow *row,
                    SeriesKind kind, SeriesRows *rows, Error *error);

// The study's protocol, read again from its stored bytes, and the sealed set of its files. Both
// belong to the dataset. They are as the researcher wrote them, so their texts may hold paths: take
// labels from DatasetFactor, whose factors and levels are in the same order.
const Protocol *dataset_protocol(Dataset *dataset, const DatasetStudy *study, Error *error);
FileSet *dataset_files(Dataset *dataset, const DatasetStudy *study, Error *error);

// Whether the answers to a question are ages or years of birth, and so stop at DATASET_OLDEST_AGE.
bool dataset_question_tells_age(const Question *question);

// Adds a line for each kind of thing left out, such as "2 withdrawn subjects (640 trials)".
void dataset_describe_left_out(const Dataset *dataset, Buffer *out);
// Notes an "export" or a "report" in each file's audit log. Fails if one of them is read-only.
bool dataset_log(Dataset *dataset, const char *action, const char *detail, Error *error);
