#include "app/amend/slips.h"
#include "front/cli/subject_options.h"
#include "front/cli/terminal.h"

static bool run_exclude(const Arguments *arguments, Error *error) {
    const char *reason = argument_text(arguments, "reason", NULL);
    if (!reason == !argument_given(arguments, "undo"))
        return FAIL(error, ERROR_INPUT,
                    "Give either --reason, such as --reason \"fell asleep\", or --undo.");
    HoldersDef def;
    int session = 0;
    Findings findings = terminal_findings();
    return subject_options_read(arguments, &def, error) &&
           argument_integer(arguments, "session", 1, INT32_MAX, &session, error) &&
           slips_exclude(&def, session, reason, &findings, error);
}

const Command COMMAND_EXCLUDE = {
    .name = "exclude",
    .summary = "Leave one session out of the report.",
    .details = "Exports keep its rows, with excluded true, and sessions.csv has the reason. The "
               "next newcomer takes its place in the counterbalancing.",
    .example = "plowlab exclude --subject 007 --reason \"fire alarm in block 2\"",
    .options =
        (const Option[]){
            OPTION_SUBJECT_TO_CHANGE,
            {.name = "session", .value = "N", .help = "Needed when the subject has several."},
            {.name = "reason", .value = "TEXT", .help = "Why. It is exported, so name nobody."},
            {.name = "undo", .help = "Take the session back."},
            OPTION_DB_TO_CHANGE,
            OPTION_SOURCE,
            {0},
        },
    .run = run_exclude,
};
