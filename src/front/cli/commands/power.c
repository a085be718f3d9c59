#include "app/power.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"
#include "os/process.h"

static bool read_subjects(const char *list, Arena *arena, PowerDef *def, Error *error) {
    if (!list) return true;
    int *subjects = ARENA_NEW(arena, int, strlen(list) + 1);
    const char *item = list;
    do {
        size_t length = strcspn(item, ",");
        double number = 0;
        if (!text_to_number(arena_text_part(arena, item, length), &number, error) ||
            number != floor(number) || number < 2 || number > POWER_SUBJECT_LIMIT)
            return FAIL(error, ERROR_INPUT,
                        "--subjects %s: give whole numbers from 2 to %d with commas between, such "
                        "as 8,12,16.",
                        list, POWER_SUBJECT_LIMIT);
        subjects[def->count++] = (int)number;
        item += length;
    } while (*item++);
    def->subjects = subjects;
    return true;
}

static bool run(const Arguments *arguments, Error *error) {
    const double largest = 1e6;
    PowerDef def = {.effect_is_ms = argument_given(arguments, "effect-ms")};
    if (def.effect_is_ms == argument_given(arguments, "effect"))
        return FAIL(
            error, ERROR_INPUT,
            "plowlab power: give the effect to be found, as either --effect-ms or --effect.");
    Arena arena = {0};
    Findings findings = terminal_stoppable_findings();
    bool ok =
        argument_number(arguments, def.effect_is_ms ? "effect-ms" : "effect", -largest, largest,
                        &def.effect, error) &&
        read_subjects(argument_text(arguments, "subjects", NULL), &arena, &def, error) &&
        argument_study(arguments, &def.study, error) &&
        (!argument_given(arguments, "db") || argument_databases(arguments, &def.databases, error));
    os_stops_hold(); // until the simulation's files are gone
    ok = ok && power_estimate(&def, &findings, error);
    os_stops_release();
    arena_release(&arena);
    return ok;
}

const Command COMMAND_POWER = {
    .name = "power",
    .operand = "PROTOCOL",
    .summary = "Say how many subjects a design needs to find an effect.",
    .details = "Prints CSV: for each number of subjects, the chance that the report shows one "
               "condition's difference from the reference as a finding. The variance is that of "
               "the subjects or the pilot in --db, and otherwise the simulated observer's. Nothing "
               "is stored.",
    .example = "plowlab power clear-vs-fog --effect-ms 100 --subjects 8,12,16",
    .options =
        (const Option[]){
            {.name = "effect-ms",
             .value = "MS",
             .help = "The difference in response time to be found."},
            {.name = "effect",
             .value = "SIZE",
             .help = "Or a difference in the report's headline: in its unit, or as its ratio."},
            {.name = "subjects",
             .value = "N,N,...",
             .help = "The numbers of subjects to try, over all groups."},
            {.name = "db",
             .value = "FILE",
             .help = "Take the variance from these data. Several are merged.",
             .repeatable = true},
            {0}},
    .run = run,
};
