// What undermines a result, whatever the task. The limits are by judgement.
#include "report/sections/sections.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

enum { FEWEST_ATTEMPTS = 20 }; // for a condition to be singled out

static void warn_of_size(Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    if (cohort->removed_count > 0)
        chapter_caution(chapter, NULL,
                        "The protocol's rules removed %zu of %s. “Data quality” says whom and why.",
                        cohort->removed_count,
                        wording_count(chapter->arena, cohort->removed_count + cohort->subject_count,
                                      "subject"));
    if (cohort->tally.completed == 0)
        chapter_caution(chapter, NULL, "%s, so there is nothing to analyse.",
                        cohort->removed_count ? "No completed trial is left"
                                              : "No trial of the main phase was completed");
    else if (cohort->subject_count == 1)
        chapter_caution(chapter, NULL,
                        "With one subject, intervals and tests are over trials. They describe that "
                        "subject and nobody else.");
}

// "12% (30% in fog)" where the share reaches `limit` overall or in a condition; else NULL.
static const char *high_share_text(const Chapter *chapter, const Tally *rows,
                                   double (*share_of)(const Tally *), double limit) {
    Arena *arena = chapter->arena;
    double overall = share_of(&chapter->cohort->tally), highest = overall;
    const char *where = NULL;
    for (size_t row = 0; row < chapter->conditions->grouping->count; row++) {
        if (rows[row].attempts < FEWEST_ATTEMPTS || !(share_of(&rows[row]) > highest)) continue;
        highest = share_of(&rows[row]);
        where = chapter_row_label(chapter, row);
    }
    if (!(highest >= limit)) return NULL;
    const double worth_telling = 1.25;
    if (!where || (overall >= limit && highest < worth_telling * overall))
        return wording_percent(arena, overall);
    return arena_printf(arena, "%s (%s in %s)", wording_percent(arena, overall),
                        wording_percent(arena, highest), where);
}

static void warn_of_guessing(Chapter *chapter, const Tally *rows) {
    const Cohort *cohort = chapter->cohort;
    const char *early = high_share_text(chapter, rows, tally_early_share, 0.1);
    if (early)
        chapter_caution(chapter, "guessing",
                        "Subjects responded too early on %s of attempts. They were guessing, so "
                        "some of the answers that count are guesses too.",
                        early);
    const char *alarms = high_share_text(chapter, rows, tally_false_alarms, 0.2);
    if (alarms)
        chapter_caution(chapter, "guessing",
                        "Subjects responded on %s of the catch trials, in which nothing changed. "
                        "Such guessing makes times look short.",
                        alarms);
    if (!chapter->task->right_answers) return;
    // A track keeps the task so hard that a fifth of the answers are wrong.
    const char *wrong = high_share_text(chapter, rows, tally_wrong_share, 0.25);
    if (wrong && !cohort->adaptive)
        chapter_caution(chapter, "guessing",
                        "%s of the answers were wrong. A guess is right as often as it is wrong, "
                        "so about as many of the right answers may be guesses.",
                        wrong);
    size_t mostly_wrong = 0;
    for (size_t s = 0; s < cohort->subject_count; s++)
        mostly_wrong += tally_is_mostly_wrong(&cohort->subjects[s].tally);
    if (mostly_wrong > 0)
        chapter_caution(chapter, NULL,
                        "%s gave more wrong answers than right ones, and may have mixed up the "
                        "keys. Their trials are still counted.",
                        wording_count(chapter->arena, mostly_wrong, "subject"));
}

static void warn_of_sessions(Chapter *chapter, size_t sessions, const char *brief,
                             const char *fault) {
    if (sessions == 0) return;
    size_t total = chapter->cohort->session_count;
    const char *which = total == 1 ? "The session"
                                   : arena_printf(chapter->arena, "%s of %s",
                                                  wording_whole(chapter->arena, sessions),
                                                  wording_count(chapter->arena, total, "session"));
    chapter_caution(chapter, brief, "%s %s", which, fault);
}

static bool is_much_of_plan(const Cohort *cohort, size_t lost) {
    return lost * 20 >= cohort->tally.completed + cohort->given_up_count + cohort->unreached_count;
}

static void warn_of_lost_trials(Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    size_t lost = cohort->given_up_count;
    if (lost > 0 && is_much_of_plan(cohort, lost))
        chapter_caution(chapter, "lost trials",
                        "%s of the trials were lost, because every allowed repeat was early or "
                        "interrupted. Those that are left may not be a fair sample.",
                        wording_share(chapter->arena, lost, lost + cohort->tally.completed));
    warn_of_sessions(chapter, cohort->faults.unfinished,
                     is_much_of_plan(cohort, cohort->unreached_count) ? "lost trials" : NULL,
                     "stopped early, so conditions may not have had the same mix of trials.");
}

static void warn_of_display(Chapter *chapter, const Tally *rows) {
    const SessionFaults *faults = &chapter->cohort->faults;
    warn_of_sessions(chapter, faults->unsynced, "uncertain onsets",
                     "ran without vertical sync, so reaction times are less certain.");
    for (OnsetQuality quality = ONSET_FLIP + 1; quality < ONSET_UNSYNCED; quality++) {
        const OnsetWords *words = onset_words(quality);
        warn_of_sessions(chapter, faults->onsets[quality],
                         quality == ONSET_UNVERIFIED ? NULL : "uncertain onsets",
                         arena_printf(chapter->arena,
                                      "had onsets that are not known to be flips. %s %s",
                                      words->meaning, words->fix));
    }
    warn_of_sessions(chapter, faults->uncalibrated, NULL,
                     "ran on an uncalibrated display, so contrasts and visual angles are nominal.");
    warn_of_sessions(chapter, faults->markers_lost, NULL,
                     "lost a destination of markers for a time, so a recording may lack some.");
    const char *dropped = high_share_text(chapter, rows, tally_dropped_share, 0.01);
    if (dropped)
        chapter_caution(chapter, "dropped frames",
                        "The display dropped %s of its frames, so motion was not smooth.", dropped);
}

// Whoever was in two groups is in both sides of a test that takes the groups to be independent.
static void warn_of_mixed_groups(Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    Buffer codes = {0};
    size_t count = 0;
    const char *named = "";
    for (size_t i = 0; i < cohort->session_count; i++) {
        const DatasetSession *session = cohort->sessions[i];
        if (!session->changed_group || strcmp(session->code, named) == 0) continue;
        named = session->code;
        buffer_printf(&codes, "%s%s", count++ ? ", " : "", named);
    }
    if (count > 0)
        chapter_caution(chapter, "groups overlap",
                        "%s ran in two between-subject groups (%s), so the groups are not "
                        "independent. Leave the later session out with “plowlab exclude”.",
                        wording_count(chapter->arena, count, "subject"), buffer_text(&codes));
    buffer_release(&codes);
}

static void warn_of_versions(Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    size_t other_keys = 0, other_versions = 0;
    for (size_t i = 0; i < cohort->session_count; i++)
        other_keys += cohort->sessions[i]->changed_keys;
    warn_of_sessions(chapter, other_keys, "keys changed",
                     "had other keys than the subject's first session, which invites slips. On a "
                     "second station, give “plowlab run” the subject's --nth-subject.");
    if (cohort->study->wordings > 1)
        chapter_caution(
            chapter, NULL,
            "This pools %zu versions of the protocol that differ only in their wording. "
            "The trials were the same, but subjects did not all read the same words.",
            cohort->study->wordings);
    for (size_t i = 0; i < chapter->dataset->study_count; i++) {
        const DatasetStudy *other = &chapter->dataset->studies[i];
        other_versions += other != cohort->study && strcmp(other->name, cohort->study->name) == 0 &&
                          cohort_exists(chapter->dataset, other, cohort->source);
    }
    if (other_versions > 0)
        chapter_caution(chapter, NULL,
                        "This is not the whole study. %s of its protocol had other trials, and %s.",
                        wording_count(chapter->arena, other_versions, "other version"),
                        other_versions == 1 ? "has a chapter of its own"
                                            : "have chapters of their own");
}

static double unanswered_share(const Tally *tally) {
    return (double)tally->outcomes[OUTCOME_TIMEOUT] / fmax((double)tally->completed, 1);
}

void caution_of_unanswered(Chapter *chapter) {
    const Tally *rows =
        grouping_tallies(chapter->arena, chapter->conditions->grouping, chapter->cohort);
    const char *share = high_share_text(chapter, rows, unanswered_share, 0.05);
    if (share)
        chapter_caution(chapter, "lost trials",
                        "No answer came in time on %s of the trials. They are left out, so the "
                        "means lean toward the answers that came soonest.",
                        share);
}

void cautions_gather(Chapter *chapter) {
    const Tally *rows =
        grouping_tallies(chapter->arena, chapter->conditions->grouping, chapter->cohort);
    warn_of_size(chapter);
    warn_of_guessing(chapter, rows);
    warn_of_lost_trials(chapter);
    warn_of_display(chapter, rows);
    caution_of_lamps(chapter);
    warn_of_mixed_groups(chapter);
    warn_of_versions(chapter);
}
