#include "app/amend/slips.h"

#include <stdlib.h>
#include <string.h>

#include "store/subjects/amend.h"

static bool rename_in(const Holder *holder, const char *new_id, bool join, Findings *findings,
                      Error *error) {
    const Subject *subject = &holder->subject;
    bool joined = false;
    if (!amend_rename(holder->store, subject, new_id, join, &joined, error)) return false;
    if (joined)
        findings_result(findings,
                        "%s: the sessions of \"%s\" now belong to \"%s\", under that subject's "
                        "code. Write any export or key again.",
                        holder->path, subject->id, new_id);
    else
        findings_result(findings, "%s: \"%s\" is now \"%s\". Their code in exports stays the same.",
                        holder->path, subject->id, new_id);
    return true;
}

bool slips_rename(const HoldersDef *def, const char *new_id, bool join, Findings *findings,
                  Error *error) {
    Holders holders;
    bool ok = holders_open(&holders, def, error);
    for (size_t i = 0; ok && i < holders.count; i++)
        if (holders.each[i].holds_subject)
            ok = rename_in(&holders.each[i], new_id, join, findings, error);
    holders_close(&holders);
    return ok;
}

typedef struct {
    const Holder *holder;
    const SessionSummary *summary;
} HeldSession;

static bool is_same_session(const SessionSummary *a, const SessionSummary *b) {
    return a->number == b->number && strcmp(a->began_at, b->began_at) == 0;
}

// Finds the one session meant, in each file that has a copy of it. `found` has room for one in
// each.
static bool find_session(Holders *holders, int wanted, HeldSession *found, size_t *found_count,
                         Error *error) {
    Buffer list = {0};
    bool ok = true, several = false;
    *found_count = 0;
    for (const Holder *holder = holders->each; ok && holder < holders->each + holders->count;
         holder++) {
        const SessionSummary *sessions;
        size_t count = 0;
        if (!holder->holds_subject) continue;
        ok = subjects_list(holder->store, &holders->arena, &sessions, &count, error);
        for (size_t i = 0; ok && i < count; i++) {
            if (sessions[i].subject.row != holder->subject.row) continue;
            buffer_printf(&list, "\n  Session %d of %s, in %s.", sessions[i].number,
                          sessions[i].protocol, holder->path);
            if (wanted && sessions[i].number != wanted) continue;
            if (*found_count && !is_same_session(found->summary, &sessions[i]))
                several = true;
            else
                found[(*found_count)++] = (HeldSession){holder, &sessions[i]};
        }
    }
    if (ok && (several || !*found_count))
        ok = FAIL(error, ERROR_INPUT, "Subject \"%s\" has %s. Choose one with --session%s.%s",
                  holders->subject.id, several ? "several sessions" : "no such session",
                  holders->count > 1 ? " and --db" : "", buffer_text(&list));
    buffer_release(&list);
    return ok;
}

static bool exclude_in(HeldSession held, const char *reason, Findings *findings, Error *error) {
    const Holder *holder = held.holder;
    int number = held.summary->number;
    if (!amend_exclude(holder->store, &holder->subject, number, reason, error)) return false;
    findings_result(findings, "%s: session %d of \"%s\" is %s", holder->path, number,
                    holder->subject.id,
                    reason ? "left out of the report. Exports keep its rows, marked as excluded, "
                             "and give the reason, so it should name nobody."
                           : "in the report.");
    return true;
}

bool slips_exclude(const HoldersDef *def, int session, const char *reason, Findings *findings,
                   Error *error) {
    Holders holders;
    bool ok = holders_open(&holders, def, error);
    HeldSession *held = ARENA_NEW(&holders.arena, HeldSession, holders.count);
    size_t count = 0;
    ok = ok && find_session(&holders, session, held, &count, error);
    for (size_t i = 0; ok && i < count; i++) ok = exclude_in(held[i], reason, findings, error);
    holders_close(&holders);
    return ok;
}

// In one file only: a merge would take the same words in two files for two notes.
bool slips_note(const HoldersDef *def, int session, const char *text, Findings *findings,
                Error *error) {
    Holders holders;
    bool ok = holders_open(&holders, def, error);
    HeldSession *held = ARENA_NEW(&holders.arena, HeldSession, holders.count);
    size_t count = 0;
    if (ok && session) ok = find_session(&holders, session, held, &count, error);
    const Holder *holder = count ? held->holder : holders.each;
    while (ok && !holder->holds_subject) holder++;
    ok = ok && amend_note(holder->store, &holder->subject, session, text, error);
    if (ok)
        findings_result(findings,
                        "%s: noted for \"%s\". Only `plowlab subjects` and `export --keep-ids` "
                        "show it.",
                        holder->path, holder->subject.id);
    holders_close(&holders);
    return ok;
}
