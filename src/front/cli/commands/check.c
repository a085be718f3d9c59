#include "app/check.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

static bool run(const Arguments *arguments, Error *error) {
    StudyDef def;
    Findings findings = terminal_findings();
    return argument_study(arguments, &def, error) && check_study(&def, &findings, error);
}

const Command COMMAND_CHECK = {
    .name = "check",
    .operand = "PROTOCOL",
    .summary = "Check a protocol, and print its design, trial count and duration.",
    .details = "Loads every file that the protocol names, and proves that no trial hits the plow, "
               "runs out of road or asks for an impossible contrast. Judges each condition's "
               "flashing against WCAG 2.3.1, and warns of cues that give the answer away. Warnings "
               "leave the exit code 0.",
    .example = "plowlab check clear-vs-fog",
    .run = run,
};
