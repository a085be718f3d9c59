#include "app/report.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

static bool run(const Arguments *arguments, Error *error) {
    ReportDef def = {.path = argument_text(arguments, "out", NULL),
                     .tables_folder = argument_text(arguments, "tables", NULL)};
    size_t count = 0;
    while (argument_at(arguments, "reference", count)) count++;
    def.references = (ReferenceRequests){count, argument_list(arguments, "reference")};
    Findings findings = terminal_findings();
    return argument_databases(arguments, &def.databases, error) &&
           report_results(&def, &findings, error);
}

const Command COMMAND_REPORT = {
    .name = "report",
    .summary = "Write the results as one web page, with figures and statistics.",
    .details = "The page needs no other file and no network. It has a chapter for each protocol: "
               "the answer and its cautions, then the tests, data quality and a "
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
            {.name = "tables",
             .value = "DIR",
             .help = "Also write its numbers as CSV: cells, differences, ANOVA and fits."},
            {0}},
    .run = run,
};
