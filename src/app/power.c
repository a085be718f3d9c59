#include "app/power.h"

#include <errno.h>
#include <string.h>

#include "app/simulate.h"
#include "base/maths.h"
#include "base/memory.h"
#include "base/paths.h"
#include "os/folder.h"
#include "os/process.h"
#include "report/power.h"
#include "report/report.h"

// An SD from 200 subjects has a standard error of 5%, and from 32 one of 13%: a driver's telemetry
// is large. Fewer will do to learn the design, if they fill every group.
enum {
    SUBJECTS_FOR_VARIANCE = 200,
    DRIVERS_FOR_VARIANCE = 32,
    SUBJECTS_IN_A_GROUP = 4,
    FEW_SUBJECTS = 10
};

// What outlives a chapter.
typedef struct {
    PowerBasis basis;
    Measure measure;
    DataSource source;
    size_t subjects;
    const char *data; // "12 subjects of fog"
} Evidence;

static bool check_target(PowerTarget target, const Chapter *chapter, Error *error) {
    const char *study = chapter->cohort->study->name;
    const Comparison *planned = chapter->planned.comparison;
    if (!target.comparison && planned && planned->has_differences) {
        const char *unit = measure_difference_unit(planned->measure);
        return FAIL(error, ERROR_INPUT,
                    "--effect-ms: the result of %s is no response time, but the %s. Give --effect, "
                    "as %s%s.",
                    study, planned->measure->name,
                    planned->measure->logarithmic ? "a ratio such as 1.2"
                    : *unit                       ? "a difference in "
                                                  : "a difference",
                    unit);
    }
    return (target.comparison && target.comparison->has_differences) ||
           FAIL(error, ERROR_INPUT,
                "The report on %s has no two conditions to compare, so there is no effect to "
                "find. It needs a factor that the report keeps apart, and trials at two of its "
                "levels. To compare those of another factor, name one as the \"reference\".",
                study);
}

static bool weigh(Evidence *evidence, Arena *arena, const PowerDef *def, Dataset *dataset,
                  ChapterKey key, Findings *findings, Error *error) {
    Chapter chapter;
    bool ok = report_analyse(&chapter, dataset, key, (ReferenceRequests){0}, findings, error);
    PowerTarget target = def->effect_is_ms ? chapter.timed : chapter.planned;
    ok = ok && check_target(target, &chapter, error);
    if (ok) {
        const Cohort *cohort = chapter.cohort;
        const Measure *m = target.comparison->measure;
        *evidence = (Evidence){
            power_basis(&chapter, target),
            {arena_text(arena, m->key), arena_text(arena, m->name), arena_text(arena, m->unit),
             m->decimals, .logarithmic = m->logarithmic},
            key.source,
            cohort->subject_count,
            arena_printf(arena, "%s of %s, with %s",
                         wording_count(arena, cohort->subject_count, cohort_subject_noun(cohort)),
                         key.study->name, wording_count(arena, cohort->tally.completed, "trial"))};
    }
    chapter_release(&chapter);
    return ok;
}

static int subjects_to_simulate(const PowerDef *def, const Protocol *protocol) {
    size_t count = SUBJECTS_IN_A_GROUP;
    for (size_t i = 0; i < protocol->factor_count && count < SUBJECTS_FOR_VARIANCE; i++)
        if (protocol->factors[i].order == FACTOR_BETWEEN) count *= protocol->factors[i].level_count;
    size_t least = def->databases.path_count     ? 0
                   : protocol->task.form->drives ? DRIVERS_FOR_VARIANCE
                                                 : SUBJECTS_FOR_VARIANCE;
    return (int)clamp((double)count, (double)least, SUBJECTS_FOR_VARIANCE);
}

// The design is read from a report on simulated subjects, so that it is tested as the report will.
static bool weigh_simulation(Evidence *evidence, Arena *arena, const PowerDef *def,
                             const Study *study, Findings *findings, Error *error) {
    const char *parent = os_environment("TMPDIR");
    if (!parent) parent = os_environment("TEMP");
    char *folder = arena_printf(arena, "%s/plowlab-power-XXXXXX", parent ? parent : "/tmp");
    if (!os_folder_make_unique(folder))
        return FAIL(error, ERROR_FAILED, "%s could not be made: %s. Set TMPDIR to another folder.",
                    folder, strerror(errno));
    const char *path = arena_printf(arena, "%s/simulated.db", folder);
    SimulationDef simulation = {study,
                                path,
                                observer_default(),
                                .seed = 1,
                                subjects_to_simulate(def, study->protocol),
                                .is_scratch = true};
    DatasetDef simulated = {&path, 1, .include_simulated = true, .for_analysis = true};
    Dataset *dataset = simulate_subjects(&simulation, &(Simulated){0}, findings, error)
                           ? dataset_open(&simulated, error)
                           : NULL;
    bool ok = dataset && weigh(evidence, arena, def, dataset,
                               (ChapterKey){dataset->studies, SOURCE_SIMULATED}, findings, error);
    dataset_close(dataset);
    os_folder_remove_whole(folder);
    return ok;
}

static size_t rows_of(const Dataset *dataset, ChapterKey key) {
    size_t rows = 0;
    for (const DatasetSession *s = dataset->sessions;
         s < dataset->sessions + dataset->session_count; s++)
        rows += s->study == key.study && s->source == key.source ? s->row_count : 0;
    return rows;
}

// Of the same task: people before models, then this study before others, then subjects before a
// pilot, and then the most trials.
static bool is_better(const Dataset *dataset, const Protocol *protocol, ChapterKey a,
                      ChapterKey b) {
    if ((a.source == SOURCE_SIMULATED) != (b.source == SOURCE_SIMULATED))
        return a.source < b.source;
    bool a_named = strcmp(a.study->name, protocol->name) == 0;
    if (a_named != (strcmp(b.study->name, protocol->name) == 0)) return a_named;
    return a.source != b.source ? a.source < b.source : rows_of(dataset, a) > rows_of(dataset, b);
}

static bool weigh_data(Evidence *evidence, Arena *arena, const PowerDef *def,
                       const Protocol *protocol, Findings *findings, Error *error) {
    DatasetDef databases = def->databases;
    databases.include_pilot = databases.include_simulated = databases.for_analysis = true;
    Dataset *dataset = databases_open(&databases, findings, error);
    if (!dataset) return false;
    size_t count = 0;
    const ChapterKey *keys = chapter_keys(arena, dataset, &count), *best = NULL;
    for (const ChapterKey *key = keys; key < keys + count; key++)
        if (key->study->task == protocol->task.form &&
            (!best || is_better(dataset, protocol, *key, *best)))
            best = key;
    if (best && strcmp(best->study->name, protocol->name) != 0)
        findings_warning(findings, "These data are of %s, and may not speak for %s.",
                         best->study->name, protocol->name);
    bool ok = best ? weigh(evidence, arena, def, dataset, *best, findings, error)
                   : FAIL(error, ERROR_INPUT,
                          "--db %s: there are no trials of the task \"%s\". Leave --db out to use "
                          "the simulated observer.",
                          databases.paths[0], protocol->task.form->name);
    dataset_close(dataset);
    return ok;
}

static bool check_evidence(const Evidence *design, const Evidence *data, Error *error) {
    if (strcmp(design->measure.key, data->measure.key) != 0 ||
        strcmp(design->measure.unit, data->measure.unit) != 0 ||
        design->measure.logarithmic != data->measure.logarithmic)
        return FAIL(error, ERROR_INPUT,
                    "The data (%s) measure the %s otherwise than this protocol does. Give a "
                    "database of this study, or leave --db out.",
                    data->data, data->measure.name);
    return !isnan(power_sd(&design->basis, &data->basis)) ||
           FAIL(error, ERROR_INPUT,
                "The data (%s) do not show how much the result, the %s, varies. That needs two "
                "subjects in a group, or within subjects a dozen trials that differ. Give --db "
                "with such data.",
                data->data, data->measure.name);
}

static void tell_source(const PowerDef *def, const Evidence *design, const Evidence *data,
                        Findings *findings) {
    static const char *const KINDS[] = {"real", "pilot", "simulated"};
    if (def->databases.path_count)
        findings_message(findings, "The variance is from %s data: %s.", KINDS[data->source],
                         data->data);
    else
        findings_message(findings, "The variance is from the simulated observer: %s.", data->data);
    if (data->source == SOURCE_SIMULATED)
        findings_warning(findings, "People are likely to vary more than the simulated observer, so "
                                   "this may be too hopeful. Give --db once you have their data.");
    else if (data->subjects == 1)
        findings_warning(findings, "One subject cannot show how the effect differs between people, "
                                   "so the true power is lower than this.");
    else if (data->subjects < FEW_SUBJECTS)
        findings_warning(findings, "The variance of only %zu subjects is a rough one.",
                         data->subjects);
    if (data->basis.of_trials == 0 && fabs(log(data->basis.trials / design->basis.trials)) > 0.1)
        findings_warning(findings,
                         "The data have %.0f trials in a condition and this protocol %.0f. The "
                         "variance could not be scaled for that.",
                         data->basis.trials, design->basis.trials);
}

// In the measure's own terms, for a headline's: its logarithm where that is analysed.
static bool convert_effect(const PowerDef *def, const Measure *measure, double *effect,
                           Error *error) {
    *effect = fabs(def->effect_is_ms      ? def->effect / 1000
                   : measure->logarithmic ? log10(def->effect)
                                          : def->effect);
    if (isfinite(*effect) && *effect > 0) return true;
    return FAIL(error, ERROR_INPUT, "--effect%s %g: give %s.", def->effect_is_ms ? "-ms" : "",
                def->effect,
                measure->logarithmic ? "a ratio above 0 and other than 1, such as 1.2"
                                     : "the size of a difference, other than 0");
}

static void tell_needs(Arena *arena, const Evidence *design, double sd, double effect,
                       Findings *findings) {
    const PowerBasis *basis = &design->basis;
    const Measure *measure = &design->measure;
    const char *unit = measure_difference_unit(measure), *needs[2];
    findings_message(findings,
                     "The test is %s t test of the %s, in a family of %s. A "
                     "difference has an SD of %s, at %.0f trials in a condition.",
                     basis->is_paired ? "a paired" : "a between-subject", measure->name,
                     wording_count(arena, basis->tests, "comparison"),
                     wording_with_unit(arena, wording_rounded(arena, sd),
                                       measure->logarithmic ? "log10 units" : unit),
                     basis->trials);
    for (int i = 0; i < 2; i++) {
        int subjects = power_subjects_for(basis, sd, effect, i ? 0.9 : 0.8, POWER_SUBJECT_LIMIT);
        needs[i] = subjects
                       ? wording_whole(arena, (size_t)subjects)
                       : arena_printf(arena, "over %s", wording_whole(arena, POWER_SUBJECT_LIMIT));
    }
    findings_message(
        findings, "To find %s, you need %s subjects%s for 80%% power, and %s for 90%%.",
        measure->logarithmic
            ? arena_printf(arena, "a ratio of %s", wording_brief(arena, pow(10, effect), 4))
            : wording_with_unit(arena, wording_brief(arena, effect, 4), unit),
        needs[0],
        basis->groups > 1 ? arena_printf(arena, " in all, over %zu groups,", basis->groups) : "",
        needs[1]);
}

static void give_table(const PowerDef *def, const PowerBasis *design, double sd, double effect,
                       Findings *findings) {
    static const int IN_A_GROUP[] = {4, 6, 8, 12, 16, 20, 24, 32, 48, 64, 96, 128};
    Buffer table = {0};
    buffer_add(&table, "subjects,power\n");
    for (size_t i = 0; i < (def->count ? def->count : COUNT_OF(IN_A_GROUP)); i++) {
        int subjects = def->count ? def->subjects[i] : IN_A_GROUP[i] * (int)design->groups;
        buffer_printf(&table, "%d,%.4f\n", subjects, power_of(design, sd, effect, subjects));
    }
    findings_add(findings, FINDING_DATA, NULL, "%s", buffer_text(&table));
    buffer_release(&table);
}

bool power_estimate(const PowerDef *def, Findings *findings, Error *error) {
    Arena arena = {0};
    Study study;
    Evidence design, data;
    double effect = 0;
    bool has_data = def->databases.path_count > 0;
    const Evidence *variance = has_data ? &data : &design;
    bool ok = study_open(&study, &def->study, error) &&
              weigh_simulation(&design, &arena, def, &study, findings, error) &&
              convert_effect(def, &design.measure, &effect, error) &&
              (!has_data || weigh_data(&data, &arena, def, study.protocol, findings, error)) &&
              check_evidence(&design, variance, error);
    if (ok) {
        double sd = power_sd(&design.basis, &variance->basis);
        give_table(def, &design.basis, sd, effect, findings);
        tell_needs(&arena, &design, sd, effect, findings);
        tell_source(def, &design, variance, findings);
    }
    study_close(&study);
    arena_release(&arena);
    return ok;
}
