#include "report/report.h"
#include "app/databases.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/terminal.h"
#include "rig/arguments.h"

static bool save(const char *path, const Buffer *page, Error *error) {
    char *folder = path_folder(path);
    bool ok =
        path_make_folders(folder, error) && path_write(path, page->bytes, page->length, error);
    free(folder);
    return ok;
}

static bool run(const Arguments *arguments, Error *error) {
    const char *path = argument_text(arguments, "out", NULL);
    // A report replaces the last one, so a slip must not be able to name a database or a protocol.
    if (!path_has_extension(path, ".html") && !path_has_extension(path, ".htm"))
        return FAIL(error, ERROR_INPUT,
                    "--out %s: the report is a web page, so end its name with .html.", path);
    Dataset *dataset = merge_open(arguments, false, error);
    if (!dataset) return false;
    size_t count = 0;
    while (argument_at(arguments, "reference", count)) count++;
    const char **references = NEW(const char *, count);
    for (size_t i = 0; i < count; i++) references[i] = argument_at(arguments, "reference", i);
    Buffer page = {0};
    bool ok = report_write(dataset, (ReferenceRequests){count, references}, &page, error) &&
              save(path, &page, error);
    if (ok) {
        Buffer detail = {0};
        buffer_printf(&detail, "%zu sessions, %zu rows", dataset->session_count,
                      dataset->row_count);
        merge_log(dataset, "report", buffer_text(&detail));
        buffer_release(&detail);
        terminal_result("Wrote %s. Open it in a browser.", path);
    }
    free((void *)references);
    buffer_release(&page);
    dataset_close(dataset);
    return ok;
}

const Command COMMAND_REPORT = {
    .name = "report",
    .summary = "Write the results as one web page, with figures and statistics.",
    .details = "The page needs no other file and no network. It has a chapter for each protocol: "
               "the extra metres closed, reaction times, accuracy, thresholds, data quality and a "
               "draft methods paragraph. Subjects appear under their random codes. An earlier "
               "report of the same name is replaced.",
    .example = "plowlab report --out results/report.html",
    .options =
        (const Option[]){
            OPTION_DB_MERGED,
            {.name = "out", .value = "FILE.html", .help = "The page to write.", .required = true},
            OPTION_INCLUDE,
            {.name = "reference",
             .value = "FACTOR=LEVEL",
             .help = "Compare conditions with this level, in place of the protocol's reference.",
             .repeatable = true},
            {0}},
    .run = run,
};
