// A study's design, read from JSON and checked.
#pragma once

#include <stdint.h>

#include "base/json.h"
#include "base/limits.h"
#include "protocol/exclusion.h"
#include "protocol/row_label.h"
#include "protocol/task_form.h"

// What the subject presses for one of the task's roles.
typedef struct {
    enum { CONTROL_KEY, CONTROL_BUTTON, CONTROL_AXIS } kind;
    // A key is one lower-case character in UTF-8, or one of: left, right, up, down, enter, tab,
    // space, backspace, "left shift", "right shift", "left ctrl", "right ctrl", "keypad 0" to
    // "keypad 9".
    const char *name; // as exported: "a", "left", "button 0", "axis 2"
    int index;        // of a button or an axis
    double threshold; // an axis answers on passing this, from -1 to 1
} Control;

typedef struct {
    const char *id, *text;
    enum { QUESTION_NUMBER, QUESTION_CHOICE } kind;
    double low, high;
    size_t choice_count;
    const char *const *choices;
} Question;

typedef struct {
    const char *approval, *consent_text, *consent_version; // each NULL when absent
    size_t question_count;
    const Question *questions;
} Ethics;

enum { PAGE_PICTURE_LIMIT = 32 };

// What the subject's pages are drawn with. page_files_open fills it in.
typedef struct {
    const char *font_family; // either of these two, or neither
    const SourceFile *font_file;
    size_t picture_count;
    const char *picture_names[PAGE_PICTURE_LIMIT]; // as the texts give them
    const SourceFile *pictures[PAGE_PICTURE_LIMIT];
} PageLook;

typedef struct {
    const char *name;
    const Json *source;
    const ParamInfo *param; // NULL for the researcher's named bundles, and for an alias
    const double *numbers;  // each level as it was written, when all are plain numbers; else NULL
    size_t level_count;
    const char *const *labels; // each level as it is exported
    const struct Settings *levels;
    enum { FACTOR_MIXED, FACTOR_BLOCKED, FACTOR_BETWEEN } order;
} Factor;

typedef struct Protocol {
    Arena arena;
    const SourceFile *file; // NULL for the defaults
    const Json *source;
    const char *name, *title;
    const char *phrases[PHRASE_COUNT];
    TaskOptions task;
    size_t control_count;
    Control controls[TASK_ROLE_LIMIT]; // for each of the task's roles
    bool counterbalance_keys;
    const struct Settings *defaults, *trial, *overrides;
    size_t factor_count;
    Factor factors[LIMIT_FACTORS]; // those of the table of conditions come first
    size_t row_label_count;
    RowLabel row_labels[LIMIT_ROW_LABELS];
    const char *conditions_text;     // what that table says, however it was saved; NULL without one
    const struct Adaptive *adaptive; // NULL for constant stimuli
    int repetitions, blocks;
    double catch_share;  // of the main trials, reached by adding catch trials
    int max_same_answer; // in a row; 0 is no limit
    int practice;
    double practice_accuracy; // practice repeats until it reaches this share; 0 never repeats
    int max_practice_rounds;
    int pause_after_timeouts; // 0 for never
    int max_repeats;          // of a trial that was early or interrupted
    int max_dropped_frames;   // past which a trial is repeated; -1 is no limit
    double pause_s, min_rt_s;
    int flakes;
    bool flash_risk_acknowledged;
    bool for_pictures; // nobody drives to the timeout, so a collision before it is no fault
    Ethics ethics;
    double exclude[EXCLUSION_RULE_COUNT]; // shares; NAN where there is no rule
    PageLook look;
    // The level of each factor that the report compares the others with; NULL where none is named.
    const char *reference[LIMIT_FACTORS];
} Protocol;

// `forms` are the tasks that it may name, NULL-ended, with the default first. protocol_load in
// task/task.h supplies them.
Protocol *protocol_read(FileSet *files, const char *name, const TaskForm *const *forms,
                        Error *error);
// Applies one NAME=VALUE on top of every condition.
bool protocol_override(Protocol *protocol, const char *assignment, Error *error);
void protocol_destroy(Protocol *protocol);

bool protocol_has_catch_trials(const Protocol *protocol); // in which no speed changes
// Under "trial" or in a level. A word in place of a number, such as "none", does not count.
bool protocol_ever_sets(const Protocol *protocol, size_t param);
// The cells of the crossed factors are numbered so that the last factor changes fastest.
size_t protocol_cell_count(const Protocol *protocol);
void protocol_cell_levels(const Protocol *protocol, size_t cell, uint32_t levels[LIMIT_FACTORS]);
// A level of a factor as it is exported: "fog", "-5". A Factor whose name is a parameter's own
// (param_find finds it) needs no column beside that parameter's.
const char *protocol_level_label(const Protocol *protocol, size_t factor, uint32_t level);
bool factor_sets(const Factor *factor, size_t param); // at any of its levels
