#include "report/chapter.h"

#include <assert.h>

#include "base/memory.h"
#include "report/tasks/report_task.h"

const ChapterKey *chapter_keys(Arena *arena, const Dataset *dataset, size_t *count) {
    ChapterKey *keys = ARENA_NEW(arena, ChapterKey, dataset->study_count * DATA_SOURCE_COUNT);
    *count = 0;
    for (DataSource source = SOURCE_SUBJECT; source <= SOURCE_SIMULATED; source++)
        for (size_t i = 0; i < dataset->study_count; i++)
            if (cohort_exists(dataset, &dataset->studies[i], source))
                keys[(*count)++] = (ChapterKey){&dataset->studies[i], source};
    return keys;
}

bool chapter_load(Chapter *chapter, Dataset *dataset, ChapterKey key, ReferenceRequests requests,
                  Findings *findings, Error *error) {
    Cohort *cohort = NEW(Cohort, 1);
    *chapter = (Chapter){.arena = &cohort->arena, .dataset = dataset, .cohort = cohort};
    const Protocol *protocol = dataset_protocol(dataset, key.study, error);
    if (!protocol) return false;
    chapter->task = report_task_of(protocol);
    if (!cohort_load(cohort, dataset, key.study, key.source, chapter->task->details, findings,
                     error))
        return false;
    Reference reference = reference_of(key.study, protocol, requests);
    const Layout *layout =
        layout_create(chapter->arena, cohort, &reference, &chapter->task->layout);
    chapter->layout = layout;
    chapter->conditions = chapter_breakdown(chapter, layout->conditions, layout->compared);
    return true;
}

void chapter_release(Chapter *chapter) {
    if (chapter->cohort) cohort_release(chapter->cohort);
    free(chapter->cohort);
    *chapter = (Chapter){0};
}

const Breakdown *chapter_breakdown(const Chapter *chapter, FactorSet factors, FactorSet compared) {
    return breakdown_create(chapter->arena, chapter->cohort,
                            grouping_create(chapter->arena, chapter->layout, factors, compared));
}

const char *chapter_row_label(const Chapter *chapter, size_t row) {
    return chapter->conditions->grouping->rows[row].label;
}

const Comparison *chapter_compare(Chapter *chapter, const Measure *measure, Side first, Side last) {
    assert(chapter->result_count < CHAPTER_RESULT_LIMIT);
    return chapter->results[chapter->result_count++] =
               comparison_create(chapter->arena, chapter->conditions, measure, first, last);
}

const Curves *chapter_fit_curves(Chapter *chapter, const CurveDef *def) {
    assert(chapter->curves_count < COUNT_OF(chapter->curves)); // NOLINT(bugprone-sizeof-expression)
    FactorSet along = def->dimension ? factor_set_of(def->dimension->factor) : 0;
    const Breakdown *breakdown =
        chapter->layout->conditions & along
            ? chapter_breakdown(chapter, chapter->layout->conditions & ~along, 0)
            : chapter->conditions;
    return chapter->curves[chapter->curves_count++] = curves_create(chapter->arena, def, breakdown);
}

void chapter_add_headline(Chapter *chapter, Headline headline) {
    assert(chapter->headline_count < HEADLINE_LIMIT);
    if (headline.comparison->has_values) chapter->headlines[chapter->headline_count++] = headline;
}

void chapter_add_overview(Chapter *chapter, const Comparison *comparison) {
    assert(chapter->overview_count < OVERVIEW_LIMIT);
    assert(measure_varies_over_trials(comparison->measure));
    if (comparison->has_values) chapter->overview[chapter->overview_count++] = comparison;
}

void chapter_caution(Chapter *chapter, const char *brief, const char *format, ...) {
    assert(chapter->caution_count < CAUTION_LIMIT);
    Buffer text = {0};
    va_list values;
    va_start(values, format);
    buffer_vprintf(&text, format, values);
    va_end(values);
    chapter->cautions[chapter->caution_count++] =
        (Caution){brief, wording_keep(chapter->arena, &text)};
}
