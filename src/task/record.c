#include "task/record.h"

#include <assert.h>
#include <math.h>
#include <string.h>

static const char *const OUTCOME_NAMES[OUTCOME_TOTAL + 1] = {
    "correct",   "wrong",       "timeout",  "false_alarm", "correct_rejection",
    "early",     "interrupted", "answered", "completed",   "collision",
    "left_road", "passed",      NULL,
};

static_assert(sizeof(Outcome) == sizeof(int) && sizeof(Direction) == sizeof(int),
              "a named result is reached as an int");

#define EVERY_TASK NULL
#define ROW(field, kind, kinds, in, places, values, help)                                          \
    {#field, (kind), offsetof(TrialRecord, field), (kinds), (in), (places), (values), (help)},
#define NUMBER(field, kinds, in, places, help)                                                     \
    ROW(field, RESULT_NUMBER, kinds, in, places, NULL, help)
#define TRUTH(field, kinds, help) ROW(field, RESULT_TRUTH, kinds, "", 0, NULL, help)
#define COUNT(field, kinds, help) ROW(field, RESULT_COUNT, kinds, "", 0, NULL, help)
#define FLAG(field, kinds, help) ROW(field, RESULT_FLAG, kinds, "", 0, NULL, help)
#define WORDS(field, kinds, help) ROW(field, RESULT_WORDS, kinds, "", 0, NULL, help)
#define NAMED(field, kinds, Type, values, help) ROW(field, RESULT_NAMED, kinds, "", 0, values, help)

static const ResultInfo TABLE[] = {
#include "task/results.def"
};

TrialRecord record_blank(void) {
    TrialRecord record = {.response = RESPONSE_NONE};
    for (size_t i = 0; i < RESULT_TOTAL; i++)
        if (!result_is_text(&TABLE[i])) result_set_number(&record, &TABLE[i], NAN);
    return record;
}

const ResultInfo *result_at(size_t index) {
    assert(index < RESULT_TOTAL);
    return &TABLE[index];
}

bool result_belongs_to(const ResultInfo *info, const char *task) {
    size_t length = strlen(task);
    for (const char *at = info->tasks; at && *at; at += *at == '|') {
        if (strcspn(at, "|") == length && strncmp(at, task, length) == 0) return true;
        at += strcspn(at, "|");
    }
    return !info->tasks;
}

const char *result_type_name(const ResultInfo *info) {
    if (result_is_text(info)) return "text";
    if (info->type == RESULT_FLAG || info->type == RESULT_TRUTH) return "boolean";
    return info->decimals ? "number" : "integer";
}

bool result_is_text(const ResultInfo *info) {
    return info->type == RESULT_WORDS || info->type == RESULT_NAMED;
}

const char *result_text(const TrialRecord *record, const ResultInfo *info) {
    assert(result_is_text(info));
    const void *field = (const char *)record + info->offset;
    return info->names ? info->names[*(const int *)field] : *(const char *const *)field;
}

double result_number(const TrialRecord *record, const ResultInfo *info) {
    assert(!result_is_text(info));
    const void *field = (const char *)record + info->offset;
    if (info->type == RESULT_COUNT) return *(const int *)field;
    return info->type == RESULT_FLAG ? *(const bool *)field : *(const double *)field;
}

bool result_set_text(TrialRecord *record, const ResultInfo *info, const char *text) {
    assert(result_is_text(info));
    void *field = (char *)record + info->offset;
    if (!info->names) {
        *(const char **)field = text;
        return true;
    }
    for (int i = 0; text && info->names[i]; i++) {
        if (strcmp(text, info->names[i]) != 0) continue;
        *(int *)field = i;
        return true;
    }
    return false;
}

void result_set_number(TrialRecord *record, const ResultInfo *info, double number) {
    assert(!result_is_text(info));
    void *field = (char *)record + info->offset;
    if (info->type == RESULT_COUNT)
        *(int *)field = fabs(number) <= INT32_MAX ? (int)number : 0;
    else if (info->type == RESULT_FLAG)
        *(bool *)field = number > 0;
    else
        *(double *)field = number;
}

void results_add_markdown(Buffer *out) {
    buffer_add(out, "\n## Results\n\nEach is a column of `trials.csv`.\n\n"
                    "| result | values | tasks | meaning |\n|---|---|---|---|\n");
    for (const ResultInfo *info = TABLE; info < TABLE + RESULT_TOTAL; info++) {
        buffer_printf(out, "| `%s` | ", info->name);
        for (size_t i = 0; info->names && info->names[i]; i++)
            buffer_printf(out, "%s`%s`", i ? ", " : "", info->names[i]);
        if (!info->names) buffer_add(out, *info->unit ? info->unit : result_type_name(info));
        buffer_add(out, " | ");
        for (const char *at = info->tasks ? info->tasks : "all"; *at; at++)
            if (*at == '|')
                buffer_add(out, ", ");
            else
                buffer_add_char(out, *at);
        buffer_printf(out, " | %s |\n", info->sentence);
    }
}

const char *outcome_name(Outcome outcome) {
    return OUTCOME_NAMES[outcome];
}

const char *phase_name(Phase phase) {
    return phase == PHASE_PRACTICE ? "practice" : "main";
}

bool outcome_completes(Outcome outcome) {
    return outcome != OUTCOME_EARLY && outcome != OUTCOME_INTERRUPTED;
}

bool outcome_is_right(Outcome outcome) {
    return outcome == OUTCOME_CORRECT || outcome == OUTCOME_CORRECT_REJECTION;
}
