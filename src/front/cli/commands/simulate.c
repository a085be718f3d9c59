#include "app/simulate.h"

#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

static bool read_observer(const Arguments *arguments, Observer *observer, Error *error) {
    const char *assignment = NULL;
    for (size_t i = 0; (assignment = argument_at(arguments, "observer", i)); i++) {
        if (observer_set(observer, assignment, error)) continue;
        error_prefix(error, "--observer %s: ", assignment);
        return false;
    }
    return true;
}

static bool run(const Arguments *arguments, Error *error) {
    Study study = {0};
    StudyDef named;
    SimulationDef def = {&study, argument_text(arguments, "db", DEFAULT_DATABASE),
                         .typical = observer_default()};
    Simulated done;
    Findings findings = terminal_findings();
    bool ok =
        argument_integer(arguments, "subjects", 1, SIMULATED_SUBJECT_LIMIT, &def.subjects, error) &&
        random_from_system(&def.seed, sizeof def.seed, error) &&
        argument_seed(arguments, &def.seed, error) &&
        read_observer(arguments, &def.typical, error) && argument_study(arguments, &named, error) &&
        study_open(&study, &named, error) && simulate_subjects(&def, &done, &findings, error);
    if (ok) {
        terminal_result(
            "Simulated %d subject%s and %zu trials of %s in %s, from sim-%04d on, with seed %u.",
            def.subjects, def.subjects == 1 ? "" : "s", done.trial_count, study.protocol->name,
            def.database, done.first_id, def.seed);
        terminal_message(
            "They are marked as simulated: export and report need --include simulated.");
    }
    study_close(&study);
    return ok;
}

const Command COMMAND_SIMULATE = {
    .name = "simulate",
    .operand = "PROTOCOL",
    .summary = "Run simulated subjects through a protocol, with no display.",
    .details =
        "Each subject is a model that accumulates noisy looming, with a gain that falls with the "
        "contrast at the eye, and judges amounts by a noisy power law. It is blind to lamps, "
        "colour and flakes, so it tries out a design and its analysis, and is no evidence about "
        "drivers. "
        "Its parameters are gain, half_contrast, noise, delay_s, lapse, spread, threshold_rad_s, "
        "exponent, weber, bias and haze. preset=lamble, given first, sets them to another fit. "
        "Each run adds new subjects.",
    .example = "plowlab simulate clear-vs-fog --subjects 20 --db results/trial-run.db",
    .options = (const Option[]){{.name = "subjects",
                                 .value = "N",
                                 .help = "How many subjects to add.",
                                 .required = true},
                                OPTION_DB,
                                {.name = "seed",
                                 .value = "N",
                                 .help = "Makes the subjects and their answers repeatable."},
                                {.name = "observer",
                                 .value = "NAME=VALUE",
                                 .help = "Set a parameter of the model.",
                                 .repeatable = true},
                                {0}},
    .run = run,
};
