#include "plan/plan.h"

#include "base/csv.h"
#include "base/random.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"
#include "plan/study.h"
#include "protocol/adaptive.h"
#include "protocol/recipe.h"
#include "protocol/settings.h"
#include "session/record.h"
#include "world/stage.h"

static void write_header(Csv *csv, const Protocol *protocol) {
    csv_text(csv, "phase");
    csv_text(csv, "block");
    csv_text(csv, "trial");
    for (size_t i = 0; i < protocol->factor_count; i++)
        if (!protocol->factors[i].param) csv_text(csv, protocol->factors[i].name);
    for (size_t i = 0; i < protocol->row_label_count; i++)
        csv_text(csv, protocol->row_labels[i].name);
    for (size_t i = 0; i < param_count(); i++) csv_text(csv, param_at(i)->name);
    csv_text(csv, "direction");
    csv_text(csv, "track");
    csv_text(csv, "trial_seed");
    csv_end_row(csv);
}

static void write_parameter(Csv *csv, const Params *params, const ParamInfo *info) {
    double number = param_number(params, info);
    Buffer text = {0};
    if (isnan(number)) {
        param_add_text(&text, params, info);
        csv_text(csv, buffer_text(&text));
    } else {
        csv_number(csv, number);
    }
    buffer_release(&text);
}

static void write_trial(Csv *csv, const Protocol *protocol, const Trial *trial, Params staged) {
    Direction direction = direction_of(&staged);
    // A track's level and a subject's setting depend on the answers, so they are left empty.
    if (trial->track) param_set_number(&staged, protocol->adaptive->param, NAN);
    if (protocol->task.parameter.info)
        param_set_number(&staged, protocol->task.parameter.info, NAN);
    csv_text(csv, phase_name(trial->phase));
    csv_number(csv, trial->block);
    csv_number(csv, trial->number);
    for (size_t i = 0; i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        if (factor->param) continue;
        Setting alias;
        if (setting_named(&alias, factor->name))
            csv_number(csv, setting_value_in(&alias, &staged));
        else
            csv_text(csv, protocol_level_label(protocol, i, trial->levels[i]));
    }
    for (size_t i = 0; i < protocol->row_label_count; i++)
        csv_text(csv, row_label_text(&protocol->row_labels[i], trial->levels));
    for (size_t i = 0; i < param_count(); i++) write_parameter(csv, &staged, param_at(i));
    csv_text(csv, direction_name(direction));
    csv_number(csv, trial->track ? (double)trial->track : NAN);
    csv_number(csv, trial->seed);
    csv_end_row(csv);
}

static bool print_plan(const Plan *plan, Assets *assets, Error *error) {
    Buffer rows = {0};
    Csv csv = {.out = &rows};
    write_header(&csv, plan->protocol);
    bool ok = true;
    for (size_t i = 0; ok && i < plan->count; i++) {
        const Trial *trial = &plan->trials[i];
        Stage stage;
        ok = stage_init(&stage, assets, &trial->params, trial->seed, error);
        if (ok) write_trial(&csv, plan->protocol, trial, stage.params);
        terminal_data(rows.bytes, rows.length);
        buffer_clear(&rows);
    }
    buffer_release(&rows);
    return ok;
}

static bool choose_seed(const Arguments *arguments, uint32_t *seed, Error *error) {
    if (argument_given(arguments, "seed")) return argument_seed(arguments, seed, error);
    if (!random_from_system(seed, sizeof *seed, error)) return false;
    *seed >>= 1;
    terminal_message("This plan's seed is %u. --seed %u repeats it.", *seed, *seed);
    return true;
}

static bool run(const Arguments *arguments, Error *error) {
    Study study = {0};
    uint32_t seed = 0;
    int nth = 1;
    Plan *plan = NULL;
    StudyDef def;
    if (argument_study(arguments, &def, error) && study_open(&study, &def, error) &&
        argument_integer(arguments, "nth-subject", 1, LIMIT_NTH_SUBJECT, &nth, error) &&
        choose_seed(arguments, &seed, error))
        plan = plan_create(study.design, seed, nth - 1, error);
    bool ok = plan && print_plan(plan, study.assets, error);
    plan_destroy(plan);
    study_close(&study);
    return ok;
}

const Command COMMAND_PLAN = {
    .name = "plan",
    .operand = "PROTOCOL",
    .summary = "Print one subject's trials as CSV.",
    .details = "One row for each trial, practice included, with the export's column names. A first "
               "subject's run with the same seed shows the same trials in the same order. A value "
               "that an adaptive track will set is left empty.",
    .example = "plowlab plan clear-vs-fog --seed 1 > plan.csv",
    .options =
        (const Option[]){
            {.name = "seed",
             .value = "N",
             .help = "The seed (default: a random one, which is reported)."},
            {.name = "nth-subject",
             .value = "N",
             .help = "Counterbalance as for the study's Nth subject (default 1)."},
            {0},
        },
    .run = run,
};
