#include "report/report.h"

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

typedef struct {
    const DatasetStudy *study;
    DataSource source;
} Part;

static const char *study_title(const DatasetStudy *study) {
    return study->title && *study->title ? study->title : study->name;
}

static const char *stamped(Arena *arena, DataSource source, const char *text) {
    const char *stamp = SOURCES[source].stamp;
    return stamp ? arena_printf(arena, "%s: %s", stamp, text) : text;
}

static void write_sections(Html *html, const Dataset *dataset, const Cohort *cohort,
                           ReferenceRequests requests) {
    Arena *arena = html->arena;
    Reference reference = reference_of(cohort->study, cohort->protocol, requests);
    const Layout *layout = layout_create(arena, cohort, &reference);
    const Breakdown *conditions = breakdown_create(
        arena, cohort, grouping_create(arena, layout, layout->conditions, layout->compared));
    const Chapter chapter = {
        .html = html,
        .arena = arena,
        .dataset = dataset,
        .cohort = cohort,
        .layout = layout,
        .conditions = conditions,
        .closed =
            comparison_create(arena, conditions, &MEASURE_CLOSED, SIDE_APPROACH, SIDE_APPROACH),
        .time = comparison_create(arena, conditions, &MEASURE_TIME, SIDE_APPROACH, SIDE_WITHDRAW),
        .accuracy =
            comparison_create(arena, conditions, &MEASURE_ACCURACY, SIDE_APPROACH, SIDE_WITHDRAW),
    };
    section_summary(&chapter);
    // The list of sections goes before them, but is known only after.
    Buffer *out = html->out, sections = {0};
    html->out = &sections;
    section_tracks(&chapter);
    section_distance_closed(&chapter);
    section_reaction_time(&chapter);
    section_distributions(&chapter);
    section_accuracy(&chapter);
    section_psychometric(&chapter);
    section_looming(&chapter);
    section_other_factors(&chapter);
    section_subjects(&chapter);
    section_quality(&chapter);
    section_parameters(&chapter);
    section_methods(&chapter);
    html->out = out;
    buffer_printf(out, "<nav class=contents>%s</nav>%s", buffer_text(&html->contents),
                  buffer_text(&sections));
    buffer_release(&html->contents);
    buffer_release(&sections);
}

static bool write_chapter(Html *html, Dataset *dataset, Part part, size_t index,
                          ReferenceRequests requests, Error *error) {
    Cohort cohort;
    bool ok = cohort_load(&cohort, dataset, part.study, part.source, error);
    if (ok) {
        Html own = *html;
        own.arena = &cohort.arena;
        own.stamp = SOURCES[part.source].stamp;
        buffer_printf(own.out, "<article id=\"chapter-%zu\">", index + 1);
        html_element(&own, "p class=kicker", "plowlab report · %s · version %.8s", part.study->name,
                     part.study->sha256);
        html_element(&own, "h1", "%s", study_title(part.study));
        if (own.stamp) html_element(&own, "p class=banner", "%s", SOURCES[part.source].banner);
        write_sections(&own, dataset, &cohort, requests);
        buffer_add(own.out, "</article>\n");
        html->section_count = own.section_count;
        html->figure_count = own.figure_count;
    }
    cohort_release(&cohort);
    return ok;
}

static void write_contents(Html *html, const Part *parts, size_t count) {
    buffer_add(html->out, "<nav>");
    html_element(
        html, "p",
        "This report has %zu chapters. Different protocols, different versions of one, and "
        "subjects', pilot and simulated data are never pooled.",
        count);
    buffer_add(html->out, "<ol>");
    for (size_t i = 0; i < count; i++) {
        const DatasetStudy *study = parts[i].study;
        buffer_printf(html->out, "<li><a href=\"#chapter-%zu\">", i + 1);
        html_element(html, "span", "%s (version %.8s)",
                     stamped(html->arena, parts[i].source, study->name), study->sha256);
        buffer_add(html->out, "</a>");
    }
    buffer_add(html->out, "</ol></nav>\n");
}

static void write_head(Html *html, const Part *parts, size_t count) {
    buffer_add(html->out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
                          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
                          "<meta http-equiv=\"Content-Security-Policy\" "
                          "content=\"default-src 'none'; style-src 'unsafe-inline'\">"
                          "<meta name=\"generator\" content=\"plowlab " PLOWLAB_VERSION "\">\n");
    const char *title = count == 1 ? study_title(parts[0].study) : "plowlab report";
    bool one_source = parts[0].source == parts[count - 1].source;
    html_element(html, "title", "%s",
                 one_source ? stamped(html->arena, parts[0].source, title) : title);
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

bool report_write(Dataset *dataset, ReferenceRequests requests, Buffer *out, Error *error) {
    Arena arena = {0};
    Part *parts = ARENA_NEW(&arena, Part, dataset->study_count * DATA_SOURCE_COUNT);
    size_t count = 0;
    for (DataSource source = SOURCE_SUBJECT; source <= SOURCE_SIMULATED; source++)
        for (size_t i = 0; i < dataset->study_count; i++)
            if (cohort_exists(dataset, &dataset->studies[i], source))
                parts[count++] = (Part){&dataset->studies[i], source};

    Html html = {.out = out, .arena = &arena};
    bool ok = count > 0 ? reference_check(dataset, requests, error) : refuse_empty(dataset, error);
    if (count > 0) write_head(&html, parts, count);
    if (count > 1) write_contents(&html, parts, count);
    for (size_t i = 0; i < count && ok; i++)
        ok = write_chapter(&html, dataset, parts[i], i, requests, error);
    buffer_add(out, "</body></html>\n");
    arena_release(&arena);
    return ok;
}
