// Psych-DS: CSV files named by keywords under data/, and their columns in schema.org's terms.
#include <string.h>

#include "base/memory.h"
#include "export/psych_ds.h"
#include "export/series.h"
#include "export/standards.h"

static void add_variable(Buffer *out, const Column *column) {
    standard_add_member(out, "\n    {", "@type", "PropertyValue");
    standard_add_member(out, ", ", "name", column->name);
    if (column->unit && *column->unit) standard_add_member(out, ", ", "unitText", column->unit);
    standard_add_member(out, ", ", "description", column->meaning);
    buffer_add_char(out, '}');
}

static bool is_listed(const Columns *tables, size_t count, const char *name) {
    for (size_t t = 0; t < count; t++) {
        for (size_t i = 0; i < tables[t].count; i++) {
            if (strcmp(tables[t].columns[i].name, name) == 0) return true;
        }
    }
    return false;
}

static bool write_description(Job *job, Error *error) {
    Buffer out = {0};
    standard_add_member(&out, "{\n  ", "@context", "https://schema.org/");
    standard_add_member(&out, ",\n  ", "@type", "Dataset");
    standard_add_member(&out, ",\n  ", "name", standard_title(job));
    standard_add_member(&out, ",\n  ", "description", standard_description(job));
    buffer_add(&out, ",\n  \"variableMeasured\": [");
    Columns tables[TABLE_TOTAL];
    for (size_t t = 0; t < TABLE_TOTAL; t++) {
        tables[t] = table_columns(job, t);
        for (size_t i = 0; i < tables[t].count; i++) {
            if (is_listed(tables, t, tables[t].columns[i].name)) continue;
            if (t || i) buffer_add_char(&out, ',');
            add_variable(&out, &tables[t].columns[i]);
        }
    }
    buffer_add(&out, "\n  ]\n}\n");
    return output_text(&job->output, "dataset_description.json", &out, error);
}

static bool write_ignored(Job *job, Error *error) {
    Buffer out = {0};
    buffer_add(&out, "codebook.csv\n" MANIFEST_NAME "\n");
    return output_text(&job->output, ".psychdsignore", &out, error);
}

bool psych_ds_write(Job *job, Error *error) {
    const Dataset *dataset = job->dataset;
    size_t count = dataset->study_count;
    bool one_name =
        count && strcmp(dataset->studies[0].name, dataset->studies[count - 1].name) == 0;
    const char *study =
        standard_label(&job->arena, one_name ? dataset->studies->name : "", "plowlab");
    const char *names[] = {"trials", "sessions", "sittings", "telemetry", "probes"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        names[i] =
            arena_printf(&job->arena, "data/study-%s_description-%s_data.csv", study, names[i]);
    }
    return table_write_trials(job, table_of_all(job, names[0]), error) &&
           table_write_sessions(job, table_of_all(job, names[1]), error) &&
           table_write_sittings(job, table_of_all(job, names[2]), error) &&
           series_write_tables(job, names, error) && table_write_codebook(job, names, error) &&
           write_description(job, error) && write_ignored(job, error);
}
