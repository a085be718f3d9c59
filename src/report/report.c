#include "report/report.h"

#include "base/memory.h"
#include "report/html/style.h"
#include "report/sections/sections.h"

static const struct {
    const char *stamp, *banner;
} SOURCES[DATA_SOURCE_COUNT] = {
    [SOURCE_PILOT] = {"PILOT", "PILOT DATA. These trials come from trying the study out. Their "
                               "parameters may have been changed by hand, whatever their "
                               "condition's name says."},
    [SOURCE_SIMULATED] = {"SIMULATED", "SIMULATED DATA. A model gave these answers, and no person "
                                       "took part. They try out the design and its analysis, and "
                                       "are no evidence about drivers."},
};

static const char *study_title(const DatasetStudy *study) {
    return study->title && *study->title ? study->title : study->name;
}

static const char *stamped(Arena *arena, DataSource source, const char *text) {
    const char *stamp = SOURCES[source].stamp;
    return stamp ? arena_printf(arena, "%s: %s", stamp, text) : text;
}

static void write_sections(const Chapter *chapter) {
    section_summary(chapter);
    chapter->task->write_sections(chapter);
    section_blocks(chapter);
    section_other_factors(chapter);
    section_subjects(chapter);
    section_quality(chapter);
    section_parameters(chapter);
    section_methods(chapter);
}

static void write_chapter(Html *html, Chapter *chapter, size_t index) {
    const DatasetStudy *study = chapter->cohort->study;
    DataSource source = chapter->cohort->source;
    Html own = *html;
    own.arena = chapter->arena;
    own.stamp = SOURCES[source].stamp;
    chapter->html = &own;
    buffer_printf(own.out, "<article id=\"chapter-%zu\">", index + 1);
    html_element(&own, "p class=kicker", "plowlab report · %s · version %.8s", study->name,
                 study->sha256);
    html_element(&own, "h1", "%s", study_title(study));
    if (own.stamp) html_element(&own, "p class=banner", "%s", SOURCES[source].banner);
    write_sections(chapter);
    buffer_add(own.out, "</article>\n");
    html->figure_count = own.figure_count;
    chapter->html = NULL;
}

bool report_analyse(Chapter *chapter, Dataset *dataset, ChapterKey key, ReferenceRequests requests,
                    Findings *findings, Error *error) {
    if (!chapter_load(chapter, dataset, key, requests, findings, error)) return false;
    cautions_gather(chapter);
    chapter->task->analyse(chapter);
    headlines_decide(chapter);
    if (!chapter->planned.comparison && chapter->headline_count > 0)
        chapter->planned.comparison = chapter->headlines[0].comparison;
    return true;
}

static bool add_chapter(Report *report, Html *html, Dataset *dataset, ChapterKey key,
                        const ReportOptions *options, Error *error) {
    Chapter chapter;
    bool ok = report_analyse(&chapter, dataset, key, options->references, options->findings, error);
    if (ok) {
        write_chapter(html, &chapter, report->chapter_count);
        if (options->with_tables)
            tables_write(&chapter, SOURCES[key.source].banner,
                         &report->tables[report->chapter_count]);
        report->chapter_count++;
    }
    chapter_release(&chapter);
    return ok;
}

static void write_contents(Html *html, const ChapterKey *keys, size_t count) {
    buffer_add(html->out, "<nav>");
    html_element(
        html, "p",
        "This report has %zu chapters. Different protocols, versions whose trials differ, and "
        "subjects', pilot and simulated data are never pooled.",
        count);
    buffer_add(html->out, "<ol>");
    for (size_t i = 0; i < count; i++) {
        const DatasetStudy *study = keys[i].study;
        buffer_printf(html->out, "<li><a href=\"#chapter-%zu\">", i + 1);
        html_element(html, "span", "%s (version %.8s)",
                     stamped(html->arena, keys[i].source, study->name), study->sha256);
        buffer_add(html->out, "</a>");
    }
    buffer_add(html->out, "</ol></nav>\n");
}

static void write_head(Html *html, const ChapterKey *keys, size_t count) {
    buffer_add(html->out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
                          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
                          "<meta http-equiv=\"Content-Security-Policy\" "
                          "content=\"default-src 'none'; style-src 'unsafe-inline'\">"
                          "<meta name=\"generator\" content=\"plowlab " PLOWLAB_VERSION "\">\n");
    const char *title = count == 1 ? study_title(keys[0].study) : "plowlab report";
    bool one_source = keys[0].source == keys[count - 1].source;
    html_element(html, "title", "%s",
                 one_source ? stamped(html->arena, keys[0].source, title) : title);
    buffer_printf(html->out, "\n<style>\n%s</style></head><body>\n", REPORT_STYLE);
}

static bool refuse_empty(const Dataset *dataset, Error *error) {
    const DatasetCount *left_out = dataset->left_out.by_source;
    bool simulated = left_out[SOURCE_SIMULATED].rows > 0;
    if (!simulated && left_out[SOURCE_PILOT].rows == 0)
        return FAIL(error, ERROR_INPUT,
                    "There are no trials to report. Run a subject with \"plowlab run\", or try the "
                    "design with \"plowlab simulate\".");
    return FAIL(
        error, ERROR_INPUT,
        "There are no subjects' trials to report. Add \"--include %s\" for those that are there.",
        simulated ? "simulated" : "pilot");
}

bool report_write(Report *report, Dataset *dataset, const ReportOptions *options, Error *error) {
    Arena arena = {0};
    size_t count = 0;
    const ChapterKey *keys = chapter_keys(&arena, dataset, &count);
    *report = (Report){.tables = NEW(ChapterTables, count)};
    Html html = {.out = &report->page, .arena = &arena};
    bool ok = count > 0 ? reference_check(dataset, options->references, error)
                        : refuse_empty(dataset, error);
    if (count > 0) write_head(&html, keys, count);
    if (count > 1) write_contents(&html, keys, count);
    for (size_t i = 0; i < count && ok; i++)
        ok = add_chapter(report, &html, dataset, keys[i], options, error);
    buffer_add(&report->page, "</body></html>\n");
    arena_release(&arena);
    return ok;
}

void report_release(Report *report) {
    for (size_t i = 0; i < report->chapter_count; i++)
        for (size_t t = 0; t < TABLE_FILE_COUNT; t++) buffer_release(&report->tables[i].files[t]);
    free(report->tables);
    buffer_release(&report->page);
}
