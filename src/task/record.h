// What one showing of a trial leaves behind, and the table that describes its results. The rows are
// in results.def.
#pragma once

#include "protocol/protocol.h"
#include "task/direction.h"
#include "task/telemetry.h"
#include "task/trial.h"

typedef enum {
    OUTCOME_CORRECT,
    OUTCOME_WRONG,
    OUTCOME_TIMEOUT,
    OUTCOME_FALSE_ALARM,
    OUTCOME_CORRECT_REJECTION,
    OUTCOME_EARLY,
    OUTCOME_INTERRUPTED,
    OUTCOME_ANSWERED, // where no answer is right or wrong
    // Of a drive:
    OUTCOME_COMPLETED,
    OUTCOME_COLLISION,
    OUTCOME_LEFT_ROAD,
    OUTCOME_PASSED, // drew level with the plow, beside it
    OUTCOME_TOTAL,
} Outcome;

typedef struct { // NOLINT(clang-analyzer-optin.performance.Padding): in the table's order
    Trial trial; // with the parameters as staged: every value is the one used
    int attempt;
#define NUMBER(name, ...) double name;
#define TRUTH NUMBER
#define COUNT(name, ...) int name;
#define FLAG(name, ...) bool name;
#define WORDS(name, ...) const char *name;
#define NAMED(name, tasks, Type, ...) Type name;
#include "task/results.def"
#undef NUMBER
#undef TRUTH
#undef COUNT
#undef FLAG
#undef WORDS
#undef NAMED
    // The frames shown, for a replay: each one's time from the onset.
    size_t frame_time_count;
    const float *frame_times_s;
    Telemetry telemetry;
} TrialRecord;

// Each result's place in the table, as RESULT_AT(rt_ms).
#define RESULT_AT(name) RESULT_AT_##name
enum {
#define NUMBER(name, ...) RESULT_AT(name),
#define TRUTH NUMBER
#define COUNT NUMBER
#define FLAG NUMBER
#define WORDS NUMBER
#define NAMED NUMBER
#include "task/results.def"
#undef NUMBER
#undef TRUTH
#undef COUNT
#undef FLAG
#undef WORDS
#undef NAMED
    RESULT_TOTAL
};

typedef enum {
    RESULT_NUMBER,
    RESULT_TRUTH,
    RESULT_COUNT,
    RESULT_FLAG,
    RESULT_WORDS,
    RESULT_NAMED
} ResultType;

typedef struct {
    const char *name;
    ResultType type;
    size_t offset;            // in TrialRecord
    const char *tasks;        // "a|b", or NULL for every task
    const char *unit;         // "" for none
    int decimals;             // in an export
    const char *const *names; // of a RESULT_NAMED's values, NULL-ended
    const char *sentence;
} ResultInfo;

#define RESPONSE_NONE "none"

// It has no response. Every result that can be missing is, and the rest are 0.
TrialRecord record_blank(void);

const ResultInfo *result_at(size_t index);
bool result_belongs_to(const ResultInfo *info, const char *task);
const char *result_type_name(const ResultInfo *info); // "text", "number", "integer" or "boolean"
// Each result is reached either as a text or as a number, in which true is 1.
bool result_is_text(const ResultInfo *info);
const char *result_text(const TrialRecord *record, const ResultInfo *info);
double result_number(const TrialRecord *record, const ResultInfo *info);
// False for a name that the result does not have.
bool result_set_text(TrialRecord *record, const ResultInfo *info, const char *text);
void result_set_number(TrialRecord *record, const ResultInfo *info, double number);
// The reference page's section on results.
void results_add_markdown(Buffer *out);

// Each as it is stored and exported.
const char *outcome_name(Outcome outcome);
const char *phase_name(Phase phase);
// Whether the attempt settles its trial, rather than bring it back.
bool outcome_completes(Outcome outcome);
bool outcome_is_right(Outcome outcome); // correct, or a correct rejection
