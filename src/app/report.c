#include "app/report.h"

#include "app/databases.h"
#include "base/memory.h"
#include "base/paths.h"

static bool save(const char *path, const Buffer *page, Error *error) {
    char *folder = path_folder(path);
    bool ok =
        path_make_folders(folder, error) && path_write(path, page->bytes, page->length, error);
    free(folder);
    return ok;
}

bool report_results(const ReportDef *def, Findings *findings, Error *error) {
    const char *path = def->path;
    // A report replaces the last one, so a slip must not be able to name a database or a protocol.
    if (!path_has_extension(path, ".html") && !path_has_extension(path, ".htm"))
        return FAIL(error, ERROR_INPUT,
                    "--out %s: the report is a web page, so end its name with .html.", path);
    DatasetDef databases = def->databases;
    databases.for_analysis = true;
    Dataset *dataset = databases_open(&databases, findings, error);
    if (!dataset) return false;
    databases_tell_left_out(dataset, findings);
    Buffer page = {0};
    bool ok = report_write(dataset, def->references, &page, error) && save(path, &page, error);
    if (ok) {
        Buffer detail = {0};
        buffer_printf(&detail, "%zu sessions, %zu rows", dataset->session_count,
                      dataset->row_count);
        databases_log(dataset, "report", buffer_text(&detail), findings);
        buffer_release(&detail);
        findings_result(findings, "Wrote %s. Open it in a browser.", path);
    }
    buffer_release(&page);
    dataset_close(dataset);
    return ok;
}
