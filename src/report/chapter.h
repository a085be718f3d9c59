// One cohort's part of the report: what was worked out from it, and where it is being written.
#pragma once

#include "report/data/comparison.h"
#include "report/data/curves.h"
#include "report/html/html.h"
#include "report/prose/wording.h"

enum { CHAPTER_RESULT_LIMIT = 24, HEADLINE_LIMIT = 2, OVERVIEW_LIMIT = 2, CAUTION_LIMIT = 32 };

struct Chapter;

// A comparison that answers the study's question, with a card for each row.
typedef struct {
    const Comparison *comparison;
    const char *question;
    const char *note; // under the cards, or NULL
    // The same result worked out in another way, which must bear it out. May be NULL.
    const Comparison *second_way;
    const char *second_way_name; // "Without the wrong answers"
    const char *disagreement;    // what it means when the two disagree
    // Each may be NULL, or give NULL: the row's number in other terms, and a doubt about it.
    const char *(*aside)(const struct Chapter *chapter, Side side, size_t row);
    const char *(*doubt)(const struct Chapter *chapter, Side side, size_t row);
} Headline;

typedef struct {
    const char *brief; // for the cards, where it undermines the result; else NULL
    const char *text;
} Caution;

// What a study is planned to find. It follows from the design, and not from how the data fell.
typedef struct {
    const Comparison *comparison; // or NULL
    size_t companions;            // further measures in the same family of tests
} PowerTarget;

typedef struct Chapter {
    Html *html; // NULL while nothing is written
    Arena *arena;
    const struct ReportTask *task;
    Dataset *dataset;
    Cohort *cohort;
    const Layout *layout;
    const Breakdown *conditions;

    // The task's `analyse` fills in the rest.
    size_t result_count, curves_count, headline_count, overview_count, caution_count;
    const Comparison *results[CHAPTER_RESULT_LIMIT]; // over the conditions; all are in the tables
    const Curves *curves[LIMIT_FACTORS];
    const char *opening; // a result that needs no cards, and comes before them; or NULL
    Headline headlines[HEADLINE_LIMIT];
    const Comparison *overview[OVERVIEW_LIMIT]; // also shown by block, by factor and by subject
    Caution cautions[CAUTION_LIMIT];
    PowerTarget planned, timed; // for `power`: the main result, and the time in seconds behind it
    const void *own;            // whatever else the task's sections need
} Chapter;

typedef struct {
    const DatasetStudy *study;
    DataSource source;
} ChapterKey;

// Every chapter that the dataset has trials for: subjects' first, then pilot, then simulated.
const ChapterKey *chapter_keys(Arena *arena, const Dataset *dataset, size_t *count);
// Reads a cohort and sorts its trials. Release the chapter even when this fails.
bool chapter_load(Chapter *chapter, Dataset *dataset, ChapterKey key, ReferenceRequests requests,
                  Findings *findings, Error *error);
void chapter_release(Chapter *chapter);

const Comparison *chapter_compare(Chapter *chapter, const Measure *measure, Side first, Side last);
const Curves *chapter_fit_curves(Chapter *chapter, const CurveDef *def);
// These two pass over a comparison that has no values.
void chapter_add_headline(Chapter *chapter, Headline headline);
void chapter_add_overview(Chapter *chapter, const Comparison *comparison);
void chapter_caution(Chapter *chapter, const char *brief, const char *format, ...)
    PRINTF_LIKE(3, 4);
// The trials sorted by some factors, with each row set against the first levels of `compared`.
const Breakdown *chapter_breakdown(const Chapter *chapter, FactorSet factors, FactorSet compared);
const char *chapter_row_label(const Chapter *chapter, size_t row);
