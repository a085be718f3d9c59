#include "app/export.h"

#include "front/cli/arguments.h"
#include "front/cli/terminal.h"
#include "os/process.h"

static bool read_options(const Arguments *arguments, ExportDef *def, Error *error) {
    int format = FORMAT_CSV;
    if (!argument_choice(arguments, "format", &format, error)) return false;
    *def = (ExportDef){.folder = argument_text(arguments, "out", ""),
                       .format = (ExportFormat)format,
                       .dialect = argument_given(arguments, "semicolons") ? DIALECT_EXCEL_SEMICOLON
                                  : argument_given(arguments, "excel")    ? DIALECT_EXCEL
                                                                          : DIALECT_CSV,
                       .replace = argument_given(arguments, "force"),
                       .with_analysis = argument_given(arguments, "with-analysis")};
    return def->format == FORMAT_CSV || def->dialect == DIALECT_CSV ||
           FAIL(error, ERROR_INPUT,
                "--excel and --semicolons go with --format csv: %s has its own rules for tables.",
                export_format_name(def->format));
}

static bool run_export(const Arguments *arguments, Error *error) {
    ExportDef def;
    DatasetDef databases;
    if (!read_options(arguments, &def, error) || !argument_databases(arguments, &databases, error))
        return false;
    Findings findings = terminal_stoppable_findings();
    def.findings = &findings;
    // Neither Ctrl-C nor a limit on file size may leave unfinished files, or an export unlogged.
    os_survive_failed_writes();
    os_stops_hold();
    bool ok = export_results(&databases, &def, error);
    os_stops_release();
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
            {.name = "with-analysis",
             .help = "Add an R script that gives the headline and a mixed model."},
            {.name = "force", .help = "Replace an earlier export in the folder."},
            {0},
        },
    .run = run_export,
};
