#include "app/study.h"
#include "review/summary.h"
#include "review/warnings.h"

static bool run(const Arguments *arguments, Error *error) {
    Study study;
    bool ok = study_open(&study, arguments, error) && design_summary_print(study.design, error);
    if (ok) {
        design_flashes_print(study.design);
        design_notes_print(study.design);
        design_warnings_print(study.design);
        design_idle_print(study.design);
    }
    study_close(&study);
    return ok;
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
