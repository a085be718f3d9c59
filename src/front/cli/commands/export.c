#include "export/export.h"

#include <signal.h>
#include <stdio.h>

#include "app/databases.h"
#include "base/memory.h"
#include "base/terminal.h"
#include "rig/arguments.h"

static const int STOPS[] = {SIGINT, SIGTERM, SIGHUP};

static bool show_progress(size_t done, size_t total) {
    terminal_progress("Exporting sessions", done, total);
    sigset_t pending;
    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(STOPS); i++) {
        if (sigismember(&pending, STOPS[i])) return false;
    }
    return true;
}

// Returns the mask to go back to. A signal that is ignored, as under nohup, stays so.
static sigset_t hold_stops_back(void) {
    sigset_t held, before;
    sigemptyset(&held);
    for (size_t i = 0; i < COUNT_OF(STOPS); i++) {
        struct sigaction action;
        sigaction(STOPS[i], NULL, &action);
        if (action.sa_handler != SIG_IGN) sigaddset(&held, STOPS[i]);
    }
    sigprocmask(SIG_BLOCK, &held, &before);
    return before;
}

static bool read_options(const Arguments *arguments, ExportDef *def, Error *error) {
    int format = FORMAT_CSV;
    if (!argument_choice(arguments, "format", &format, error)) return false;
    *def = (ExportDef){.folder = argument_text(arguments, "out", ""),
                       .format = (ExportFormat)format,
                       .dialect = argument_given(arguments, "semicolons") ? DIALECT_EXCEL_SEMICOLON
                                  : argument_given(arguments, "excel")    ? DIALECT_EXCEL
                                                                          : DIALECT_CSV,
                       .replace = argument_given(arguments, "force"),
                       .progress = show_progress};
    return def->format == FORMAT_CSV || def->dialect == DIALECT_CSV ||
           FAIL(error, ERROR_INPUT,
                "--excel and --semicolons go with --format csv: %s has its own rules for tables.",
                export_format_name(def->format));
}

static void warn_of_strangers(const char *folder) {
    Arena arena = {0};
    const char *name = export_find_stranger(&arena, folder);
    if (name) {
        terminal_warning("%s also holds %s, which is no part of the export and was not "
                         "de-identified. Look through the folder before sharing it.",
                         folder, name);
    }
    arena_release(&arena);
}

static void report(Dataset *dataset, const ExportDef *def) {
    char summary[160];
    snprintf(summary, sizeof summary, "%zu trial%s of %zu subject%s as %s%s", dataset->row_count,
             dataset->row_count == 1 ? "" : "s", dataset->subject_count,
             dataset->subject_count == 1 ? "" : "s", export_format_name(def->format),
             dataset->keeps_ids ? ", with IDs" : "");
    merge_log(dataset, "export", summary);
    if (!dataset->session_count)
        terminal_warning("There was no session to export, so the tables are empty. To export to "
                         "this folder again, add --force.");
    if (dataset->keeps_ids) {
        terminal_warning("This export holds IDs. Keep it private.");
    } else {
        warn_of_strangers(def->folder);
    }
    terminal_result("Wrote %s: %s.", def->folder, summary);
}

static bool run_export(const Arguments *arguments, Error *error) {
    ExportDef def;
    if (!read_options(arguments, &def, error)) return false;
    Dataset *dataset = merge_open(arguments, argument_given(arguments, "keep-ids"), error);
    if (!dataset) return false;
    // Neither Ctrl-C nor a limit on file size may leave unfinished files, or an export unlogged.
    signal(SIGXFSZ, SIG_IGN);
    sigset_t before = hold_stops_back();
    bool ok = export_write(dataset, &def, error);
    if (ok) report(dataset, &def);
    sigprocmask(SIG_SETMASK, &before, NULL);
    dataset_close(dataset);
    return ok;
}

const Command COMMAND_EXPORT = {
    .name = "export",
    .summary = "Write the results as de-identified CSV, Psych-DS or BIDS.",
    .details = "Writes trials.csv, sessions.csv, sittings.csv, a codebook and a manifest of "
               "checksums. Subjects appear under random codes that stay the same from one export "
               "to the next. Withdrawn subjects are left out. It can run while a session does.",
    .example = "plowlab export --out results/csv",
    .options =
        (const Option[]){
            OPTION_DB_MERGED,
            {.name = "out", .value = "DIR", .help = "The folder to write.", .required = true},
            {.name = "format", .value = "csv|psych-ds|bids", .help = "The layout (default csv)."},
            {.name = "keep-ids", .help = "Give IDs as typed, and true ages. Not for publishing."},
            OPTION_INCLUDE,
            {.name = "excel", .help = "Write CSV that opens correctly in Excel on a double click."},
            {.name = "semicolons", .help = "As --excel, with semicolons and decimal commas."},
            {.name = "force", .help = "Replace an earlier export in the folder."},
            {0},
        },
    .run = run_export,
};
