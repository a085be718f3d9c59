#include "app/run/queries.h"

#include "store/subjects/subjects.h"

typedef struct {
    const char *fact, *question;
    const char *taken_as; // with nobody to ask; NULL refuses
    const char *otherwise;
} Query;

static bool put(const Query *query, Findings *findings, Error *error) {
    if (!findings_can_ask(findings) && query->taken_as) {
        findings_warning(findings, "%s %s %s", query->fact, query->taken_as, query->otherwise);
        return true;
    }
    return findings_confirm(findings, "%s %s", query->fact, query->question) ||
           FAIL(error, ERROR_INPUT, "%s Nothing was run. %s", query->fact, query->otherwise);
}

static bool query_similar_id(const char *id, const char *known, Findings *findings, Error *error) {
    Arena arena = {0};
    bool zeros = subject_ids_differ_in_zeros(id, known);
    Query query = {
        .fact = arena_printf(&arena, "\"%s\" differs from the known subject \"%s\" only in %s.", id,
                             known, zeros ? "leading zeros" : "letter case or spaces"),
        .question = "Is this another person?",
        .taken_as = zeros ? "It is taken for another person." : NULL,
        .otherwise = arena_printf(
            &arena, "For that person, use --subject \"%s\". For another, add --new-subject.",
            known)};
    bool accepted = put(&query, findings, error);
    arena_release(&arena);
    return accepted;
}

static bool query_late_newcomer(const RunDef *def, Findings *findings, Error *error) {
    Arena arena = {0};
    Query query = {
        .fact = arena_printf(&arena, "This is session %d, but %s has no earlier one of \"%s\".",
                             def->session, def->database, def->subject),
        .question = "Start it as a new subject, who may get another group and other keys?",
        .taken_as = "They are taken as a new subject, who may get another group and other keys.",
        .otherwise = "Check the ID and --db. If they began at another station, give the "
                     "--nth-subject that `plowlab subjects` shows there."};
    bool accepted = put(&query, findings, error);
    arena_release(&arena);
    return accepted;
}

bool query_subject(const RunDef *def, const RunOutlook *outlook, Findings *findings, Error *error) {
    if (outlook->earlier_nth_subject && outlook->earlier_nth_subject != outlook->nth_subject)
        findings_warning(findings,
                         "\"%s\" had place %d in this study's counterbalancing, and now has %d, so "
                         "their group or keys may change. --nth-subject %d keeps them.",
                         def->subject, outlook->earlier_nth_subject, outlook->nth_subject,
                         outlook->earlier_nth_subject);
    if (def->confirmed) return true;
    if (outlook->similar_id && !def->new_subject &&
        !query_similar_id(def->subject, outlook->similar_id, findings, error))
        return false;
    // Whoever gives the place knows that the subject began elsewhere.
    return !outlook->subject_is_new || outlook->session == 1 || def->nth_subject ||
           query_late_newcomer(def, findings, error);
}

bool query_resuming(const RunDef *def, const RunOutlook *outlook, Findings *findings,
                    Error *error) {
    if (def->confirmed) return true;
    Arena arena = {0};
    Query query = {.fact = arena_printf(
                       &arena, "\"%s\" began session %d on %s, and has done %d of %d main trials.",
                       def->subject, outlook->session, outlook->began, outlook->completed_trials,
                       outlook->planned_trials),
                   .question = "Is this the same person, going on with it?",
                   .taken_as = "It is resumed, as the same person's.",
                   .otherwise = "A newcomer needs an ID of their own."};
    bool accepted = put(&query, findings, error);
    arena_release(&arena);
    return accepted;
}
