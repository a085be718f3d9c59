// How a task is written in a protocol. Each task describes itself with a TaskForm, and the reader
// follows that, so this layer knows no task by name.
#pragma once

#include "protocol/phrases.h"
#include "protocol/settings.h"

enum { TASK_ROLE_LIMIT = 8, TASK_VARIANT_LIMIT = 2 };

#define WORD_LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

// Something that the subject does with a key, a button or a pedal.
typedef struct {
    const char *name;     // under "keys", and as a placeholder in phrases
    const char *key;      // the default
    const char *response; // what pressing it is exported as; NULL if it ends no trial
    // For one that ends no trial: its first rise past this level after the onset is marked as the
    // response. 0 for none.
    double marked_above;
} TaskRole;

typedef struct TaskForm {
    const char *name, *sentence;
    TaskRole roles[TASK_ROLE_LIMIT]; // counterbalance_keys swaps the first two
    // Each of these is NULL-ended, or NULL for none.
    const char *const *options, *const *required_options;
    const char *const *typed_keys;  // that it reads besides its roles'
    const char *const *unused_keys; // of the protocol, which are refused
    const char *defaults;           // a JSON object of the parameters whose defaults differ
    // The subject has the pedals, so a collision is a result and no fault of the design.
    bool drives;
    // Practice tells right from wrong, unless the option "feedback" decides that.
    bool gives_feedback;
    double guess_rate;                 // the share that a blind subject gets right, for QUEST+
    const char *phrases[PHRASE_COUNT]; // its own wording; NULL takes the common one
    const char *catch_sentence;        // ends the default instructions of a study with catch trials
    // Default instructions that fit this study, given the `usual` ones in `phrases`. May be NULL.
    const char *(*instruct)(struct Protocol *protocol, const char *usual);
    // Checks the options against each other, and fills in those that were left out. May be NULL.
    bool (*settle)(struct Protocol *protocol, Error *error);
} TaskForm;

// Parameters that the task lays over a condition for some of the time, which must be proved too.
typedef struct {
    const char *label; // "the standard"
    const Settings *settings;
} TaskVariant;

// A protocol's "task". An option that is absent is NULL, or 0.
typedef struct {
    const TaskForm *form;
    const Json *source;    // the protocol itself when it names no task
    Setting of, parameter; // only named: `info` is NULL when absent
    double low, high;      // "range", in the unit in which the parameter was named
    double step;           // likewise
    const char *question, *save_as;
    const Settings *standard;
    double interval_s, flicker_hz;
    bool feedback;
    bool steering, speedometer;
    double wheel_deg;
    const Draw *probe;        // the seconds from each to the next
    const Settings *in_force; // laid over every condition
    size_t variant_count;
    TaskVariant variants[TASK_VARIANT_LIMIT];
} TaskOptions;

size_t task_form_role_count(const TaskForm *form);
bool task_form_types(const TaskForm *form, const char *key);
// Where an option was given, or else where the task was.
const Json *task_option_place(const TaskOptions *task, const char *option);
