#include "app/amend/slips.h"
#include "front/cli/subject_options.h"
#include "front/cli/terminal.h"

static bool run_rename(const Arguments *arguments, Error *error) {
    HoldersDef def;
    Findings findings = terminal_findings();
    return subject_options_read(arguments, &def, error) &&
           slips_rename(&def, argument_text(arguments, "to", ""), argument_given(arguments, "join"),
                        &findings, error);
}

const Command COMMAND_RENAME = {
    .name = "rename",
    .summary = "Correct a subject's ID.",
    .details = "Their sessions and their code in exports stay as they are. If the new ID is "
               "already a subject's, the two become one, unless both have a session of the same "
               "number.",
    .example = "plowlab rename --subject 7 --to 007",
    .options =
        (const Option[]){
            OPTION_SUBJECT_TO_CHANGE,
            {.name = "to", .value = "ID", .help = "The right ID.", .required = true},
            OPTION_DB_TO_CHANGE,
            {.name = "join",
             .help = "Join the two even so. Sessions whose number is taken get the next free one."},
            OPTION_SOURCE,
            {0},
        },
    .run = run_rename,
};
