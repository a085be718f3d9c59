#include "app/amend/slips.h"
#include "front/cli/subject_options.h"
#include "front/cli/terminal.h"

static bool run_note(const Arguments *arguments, Error *error) {
    HoldersDef def;
    int session = 0;
    Findings findings = terminal_findings();
    return subject_options_read(arguments, &def, error) &&
           argument_integer(arguments, "session", 1, INT32_MAX, &session, error) &&
           slips_note(&def, session, argument_text(arguments, "text", ""), &findings, error);
}

const Command COMMAND_NOTE = {
    .name = "note",
    .summary = "Keep a private note about a subject or a session.",
    .details = "Only `subjects` and `export --keep-ids` show notes. Each is added to the earlier "
               "ones, and erasing the subject removes them.",
    .example = "plowlab note --subject 007 --text \"forgot their glasses\"",
    .options =
        (const Option[]){
            OPTION_SUBJECT_TO_CHANGE,
            {.name = "session", .value = "N", .help = "The session (default: about the subject)."},
            {.name = "text", .value = "TEXT", .help = "The note.", .required = true},
            OPTION_DB_TO_CHANGE,
            OPTION_SOURCE,
            {0},
        },
    .run = run_note,
};
