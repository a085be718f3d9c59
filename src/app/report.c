#include "app/report.h"

#include "app/databases.h"
#include "base/memory.h"
#include "base/paths.h"
#include "os/file.h"
#include "os/folder.h"

static bool save(const char *path, const Buffer *page, Error *error) {
    char *folder = path_folder(path);
    bool ok =
        path_make_folders(folder, error) && path_write(path, page->bytes, page->length, error);
    free(folder);
    return ok;
}

// Release it with free().
static char *chapter_folder(const char *folder, size_t chapter) {
    char name[32];
    snprintf(name, sizeof name, "chapter-%zu", chapter + 1);
    return chapter ? path_join(folder, name) : memory_copy_text(folder);
}

// An earlier report's further chapters may hold someone who has since withdrawn.
static void remove_stale_tables(const char *folder, size_t first_stale) {
    bool found = true;
    for (size_t chapter = first_stale; found; chapter++) {
        char *own = chapter_folder(folder, chapter);
        found = path_is_folder(own);
        for (size_t t = 0; t < TABLE_FILE_COUNT && found; t++) {
            char *path = path_join(own, TABLE_FILE_NAMES[t]);
            os_remove(path);
            free(path);
        }
        os_folder_remove_if_empty(own);
        free(own);
    }
}

static bool save_tables(const char *folder, const Report *report, Error *error) {
    bool ok = true;
    for (size_t chapter = 0; ok && chapter < report->chapter_count; chapter++) {
        char *own = chapter_folder(folder, chapter);
        for (size_t t = 0; ok && t < TABLE_FILE_COUNT; t++) {
            char *path = path_join(own, TABLE_FILE_NAMES[t]);
            ok = save(path, &report->tables[chapter].files[t], error);
            free(path);
        }
        free(own);
    }
    if (ok) remove_stale_tables(folder, report->chapter_count);
    return ok;
}

static bool check_tables_folder(const char *folder, Error *error) {
    if (!folder) return true;
    if (!*folder) return FAIL(error, ERROR_INPUT, "--tables is empty. Give it a folder's name.");
    return !path_exists(folder) || path_is_folder(folder) ||
           FAIL(error, ERROR_INPUT, "--tables %s: this is a file. Give a folder's name.", folder);
}

static void tell_of_tables(const char *folder, size_t chapters, Findings *findings) {
    if (chapters == 1)
        findings_result(findings, "Wrote its numbers as CSV in %s.", folder);
    else
        findings_result(findings,
                        "Wrote the first chapter's numbers as CSV in %s, and the others' in its "
                        "folders from chapter-2 on.",
                        folder);
}

bool report_results(const ReportDef *def, Findings *findings, Error *error) {
    const char *path = def->path;
    // A report replaces the last one, so a slip must not be able to name a database or a protocol.
    if (!path_has_extension(path, ".html") && !path_has_extension(path, ".htm"))
        return FAIL(error, ERROR_INPUT,
                    "--out %s: the report is a web page, so end its name with .html.", path);
    if (!check_tables_folder(def->tables_folder, error)) return false;
    DatasetDef databases = def->databases;
    databases.for_analysis = true;
    Dataset *dataset = databases_open(&databases, findings, error);
    if (!dataset) return false;
    databases_tell_left_out(dataset, findings);
    Report report;
    const char *tables = def->tables_folder;
    bool ok = report_write(&report, dataset,
                           &(ReportOptions){def->references, tables != NULL, findings}, error) &&
              save(path, &report.page, error);
    if (ok) {
        Buffer detail = {0};
        buffer_printf(&detail, "%zu sessions, %zu rows", dataset->session_count,
                      dataset->row_count);
        databases_log(dataset, "report", buffer_text(&detail), findings);
        buffer_release(&detail);
        findings_result(findings, "Wrote %s. Open it in a browser.", path);
    }
    ok = ok && (!tables || save_tables(tables, &report, error));
    if (ok && tables) tell_of_tables(tables, report.chapter_count, findings);
    report_release(&report);
    dataset_close(dataset);
    return ok;
}
