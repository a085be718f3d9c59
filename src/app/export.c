#include "app/export.h"

#include <stdio.h>

#include "app/analysis_scripts.h"

static void warn_of_strangers(const ExportDef *def) {
    Arena arena = {0};
    const char *name = export_find_stranger(&arena, def->folder);
    if (name) {
        findings_warning(def->findings,
                         "%s also holds %s, which is no part of the export and was not "
                         "de-identified. Look through the folder before sharing it.",
                         def->folder, name);
    }
    arena_release(&arena);
}

static void sum_up(Dataset *dataset, const ExportDef *def) {
    char summary[160];
    snprintf(summary, sizeof summary, "%zu trial%s of %zu subject%s as %s%s", dataset->row_count,
             dataset->row_count == 1 ? "" : "s", dataset->subject_count,
             dataset->subject_count == 1 ? "" : "s", export_format_name(def->format),
             dataset->keeps_ids ? ", with IDs" : "");
    databases_log(dataset, "export", summary, def->findings);
    if (!dataset->session_count)
        findings_warning(def->findings,
                         "There was no session to export, so the tables are empty. To export to "
                         "this folder again, add --force.");
    if (dataset->keeps_ids) {
        findings_warning(def->findings, "This export holds IDs. Keep it private.");
    } else {
        warn_of_strangers(def);
    }
    findings_result(def->findings, "Wrote %s: %s.", def->folder, summary);
    for (size_t i = 0; i < def->extra_count; i++)
        findings_message(def->findings, "To analyse it: Rscript %s/%s", def->folder,
                         def->extras[i].name);
}

bool export_results(const DatasetDef *databases, const ExportDef *def, Error *error) {
    Dataset *dataset = databases_open(databases, def->findings, error);
    if (!dataset) return false;
    databases_tell_left_out(dataset, def->findings);
    Arena arena = {0};
    ExportDef whole = *def;
    bool ok =
        (!def->with_analysis || analysis_scripts_add(&whole, &arena, databases, dataset, error)) &&
        export_write(dataset, &whole, error);
    if (ok) sum_up(dataset, &whole);
    arena_release(&arena);
    dataset_close(dataset);
    return ok;
}
