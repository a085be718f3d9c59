#include "export/standards.h"

#include <ctype.h>
#include <string.h>

enum { LABEL_LIMIT = 60 };

const char *standard_label(Arena *arena, const char *text, const char *fallback) {
    char *label = ARENA_NEW(arena, char, LABEL_LIMIT + 1);
    size_t length = 0;
    for (; *text && length < LABEL_LIMIT; text++) {
        if (isalnum((unsigned char)*text)) label[length++] = *text;
    }
    return length ? label : fallback;
}

const char *standard_title(Job *job) {
    const char *title = NULL;
    for (size_t i = 0; i < job->dataset->study_count; i++) {
        const DatasetStudy *study = &job->dataset->studies[i];
        if (i > 0 && strcmp(study->name, study[-1].name) == 0) continue;
        const char *own = *study->title ? study->title : study->name;
        title = title ? arena_printf(&job->arena, "%s; %s", title, own) : own;
    }
    return title && *title ? title : "Following a snowplow";
}

const char *standard_description(Job *job) {
    const Dataset *dataset = job->dataset;
    bool has[DATA_SOURCE_COUNT] = {false};
    for (size_t i = 0; i < dataset->session_count; i++) has[dataset->sessions[i].source] = true;
    return arena_printf(
        &job->arena,
        "Subjects followed a snowplow in a driving simulator (plowlab %s) and answered as soon as "
        "they saw it approach or withdraw. Subjects: %zu. Sessions: %zu. Trials shown: %zu. %s%s%s",
        PLOWLAB_VERSION, dataset->subject_count, dataset->session_count, dataset->row_count,
        dataset->keeps_ids ? "It holds the subjects' IDs, and is not de-identified."
                           : "Subjects are named by random codes.",
        has[SOURCE_PILOT] ? " It includes pilot data, marked in the source column." : "",
        has[SOURCE_SIMULATED]
            ? " It includes simulated subjects, who are not people, marked in the source column."
            : "");
}

void standard_add_member(Buffer *out, const char *before, const char *key, const char *text) {
    buffer_add(out, before);
    buffer_add_json_text(out, key);
    buffer_add(out, ": ");
    buffer_add_json_text(out, text);
}
