#include "app/run/progress.h"

enum { GIVEN_UP_LISTED = 20 };
static const double DROPPED_SHARE_TO_WARN = 0.01;

void progress_tell_trial(Findings *findings, const TrialRecord *record, const Tally *before) {
    Buffer line = {0};
    if (record->trial.phase == PHASE_PRACTICE)
        buffer_printf(&line, "[practice, round %d]", before->practice_rounds);
    else
        buffer_printf(&line, "[block %d of %d, %zu of %zu done]", record->trial.block,
                      before->block_count, before->completed + outcome_completes(record->outcome),
                      before->planned);
    buffer_printf(&line, " trial %d: %s", record->trial.number, outcome_name(record->outcome));
    if (record->interruption) buffer_printf(&line, " (%s)", record->interruption);
    if (!isnan(record->estimate)) buffer_printf(&line, " %g", record->estimate);
    if (!isnan(record->setting)) buffer_printf(&line, " %g", record->setting);
    if (!isnan(record->rt_ms)) buffer_printf(&line, ", %.0f ms", record->rt_ms);
    if (record->second_key) buffer_add(&line, ", with both keys");
    if (!isnan(record->impact_speed_mps))
        buffer_printf(&line, " at %.1f m/s", record->impact_speed_mps);
    if (record->ended_s < 0) buffer_add(&line, ", before the onset");
    if (!isnan(record->brake_rt_ms))
        buffer_printf(&line, ", braked at %.0f ms", record->brake_rt_ms);
    if (record->dropped_frames)
        buffer_printf(&line, ", dropped frames: %d", record->dropped_frames);
    findings_message(findings, "%s", buffer_text(&line));
    buffer_release(&line);
}

static void tell_outcomes(Findings *findings, const Tally *tally) {
    Buffer line = {0};
    buffer_printf(&line, "%zu of %zu main trials completed", tally->completed, tally->planned);
    const char *separator = ": ";
    for (int outcome = 0; outcome < OUTCOME_TOTAL; outcome++) {
        if (!tally->outcomes[outcome]) continue;
        buffer_printf(&line, "%s%zu %s", separator, tally->outcomes[outcome],
                      outcome_name((Outcome)outcome));
        separator = ", ";
    }
    findings_result(findings, "%s.", buffer_text(&line));
    buffer_release(&line);
    size_t correct = tally->outcomes[OUTCOME_CORRECT];
    if (correct)
        findings_result(findings, "Mean time of correct responses: %.0f ms.",
                        tally->correct_rt_sum_ms / (double)correct);
}

static void tell_given_up(Findings *findings, const Plan *plan, const Schedule *schedule) {
    Buffer numbers = {0};
    int listed = 0;
    for (size_t i = plan->practice_count; i < plan->count && listed <= GIVEN_UP_LISTED; i++) {
        if (!schedule_gave_up(schedule, i)) continue;
        if (listed++ < GIVEN_UP_LISTED)
            buffer_printf(&numbers, "%s%d", listed > 1 ? ", " : "", plan->trials[i].number);
        else
            buffer_add(&numbers, " and more");
    }
    if (listed)
        findings_result(findings,
                        "Trials that used up their repeats (max_repeats is %d) and have no "
                        "completed attempt: %s.",
                        plan->protocol->max_repeats, buffer_text(&numbers));
    buffer_release(&numbers);
}

void progress_tell_summary(Findings *findings, const Plan *plan, const Schedule *schedule) {
    const Tally *tally = schedule_tally(schedule);
    tell_outcomes(findings, tally);
    tell_given_up(findings, plan, schedule);
    if (tally->practice_failed)
        findings_result(findings, "Practice ended below %g%% correct, after round %d.",
                        100 * plan->protocol->practice_accuracy, tally->practice_rounds);
    if (tally->settings_at_limit)
        findings_warning(findings,
                         "%zu of the settings lay at an end of the range, so their mean may be "
                         "wrong. Ask whether the subject could find the point, or widen range.",
                         tally->settings_at_limit);
    double due = (double)(tally->frames + tally->dropped_frames);
    if ((double)tally->dropped_frames > DROPPED_SHARE_TO_WARN * due)
        findings_warning(findings,
                         "%.1f%% of the frames were dropped. `plowlab doctor` finds a flake budget "
                         "that this machine can keep up.",
                         100 * (double)tally->dropped_frames / due);
}
