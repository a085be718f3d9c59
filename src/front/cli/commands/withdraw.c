#include "app/amend/withdraw.h"

#include "front/cli/subject_options.h"
#include "front/cli/terminal.h"

static bool run_withdraw(const Arguments *arguments, Error *error) {
    bool erase = argument_given(arguments, "erase"), undo = argument_given(arguments, "undo");
    if (erase && undo) return FAIL(error, ERROR_INPUT, "Give --erase or --undo, but not both.");
    WithdrawAction action = undo ? WITHDRAW_UNDO : WITHDRAW_MARK;
    if (erase) action = argument_given(arguments, "yes") ? WITHDRAW_ERASE : WITHDRAW_ASK_AND_ERASE;
    HoldersDef def;
    Findings findings = terminal_findings();
    return subject_options_read(arguments, &def, error) &&
           withdraw_subject(&def, action, &findings, error);
}

const Command COMMAND_WITHDRAW = {
    .name = "withdraw",
    .summary = "Leave a subject out of every later export and report, or erase them.",
    .details = "Withdrawing keeps the data and can be undone. Erasing removes the ID and the data "
               "from the database file's bytes for good, and from the backup that an upgrade made. "
               "It names other copies that still hold them.",
    .example = "plowlab withdraw --subject 007 --erase",
    .options =
        (const Option[]){
            OPTION_SUBJECT_TO_CHANGE,
            OPTION_DB_TO_CHANGE,
            {.name = "erase", .help = "Remove the ID and the data for good."},
            {.name = "yes", .help = "Erase without asking."},
            {.name = "undo", .help = "Take back a withdrawal that erased nothing."},
            OPTION_SOURCE,
            {0},
        },
    .run = run_withdraw,
};
