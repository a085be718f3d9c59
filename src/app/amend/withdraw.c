#include "app/amend/withdraw.h"

#include "store/subjects/copies.h"
#include "store/subjects/withdraw.h"

static bool confirm_erasing(const Subject *subject, Findings *findings, Error *error) {
    if (!findings_can_ask(findings))
        return FAIL(error, ERROR_INPUT, "Erasing cannot be undone. Add --yes to confirm it.");
    return findings_confirm(findings, "Erase the ID and all data of \"%s\" for good?",
                            subject->id) ||
           FAIL(error, ERROR_FAILED, "Nothing was erased.");
}

static bool change(const Holders *holders, const Holder *holder, WithdrawAction action,
                   Findings *findings, Error *error) {
    const Subject *subject = &holder->subject;
    const char *source = data_source_name(subject->source);
    if (action == WITHDRAW_UNDO) {
        if (!withdraw_mark(holder->store, subject, false, error)) return false;
        findings_result(findings, "%s: \"%s\" (%s) is in exports and reports again.", holder->path,
                        subject->id, source);
        return true;
    }
    Disclosures made;
    if (!withdraw_count_disclosures(holder->store, subject, &made, error)) return false;
    if (action == WITHDRAW_MARK) {
        if (!withdraw_mark(holder->store, subject, true, error)) return false;
        findings_result(findings,
                        "%s: \"%s\" (%s) is withdrawn, and left out of every later export and "
                        "report. Their data is kept; --erase removes it.",
                        holder->path, subject->id, source);
    } else {
        if (!withdraw_erase(holder->store, subject, holders->subject.code, error)) return false;
        findings_result(findings, "%s: erased \"%s\" (%s).", holder->path, subject->id, source);
    }
    if (made.exports + made.reports + made.keys > 0)
        findings_warning(findings,
                         "Files written earlier may still hold their data (exports: %d, reports: "
                         "%d, keys: %d). Delete them, or write them again.",
                         made.exports, made.reports, made.keys);
    return true;
}

static void follow_erasure(Holders *holders, const Holder *holder, Findings *findings) {
    const Subject *subject = holder->holds_subject ? &holder->subject : &holders->subject;
    for (const DatabaseCopy *copy = copies_follow_erasure(holder->store, subject, &holders->arena);
         copy->path; copy++) {
        if (copy->erased)
            findings_result(findings, "Erased them from the backup %s too.", copy->path);
        else
            findings_result(
                findings, "Still held by %s. Delete that file, or erase them there too with --db.",
                copy->path);
    }
    Subject namesake;
    Error absent;
    if (subject_find(holder->store, &holders->arena, subject->id, SOURCE_ANY, &namesake, &absent)) {
        const char *source = data_source_name(namesake.source);
        findings_result(findings,
                        "%s still has %s data under the same ID. Erase it with --source %s.",
                        holder->path, source, source);
    }
}

bool withdraw_subject(const HoldersDef *def, WithdrawAction action, Findings *findings,
                      Error *error) {
    Holders holders;
    bool ok =
        holders_open(&holders, def, error) &&
        (action != WITHDRAW_ASK_AND_ERASE || confirm_erasing(&holders.subject, findings, error));
    for (size_t i = 0; ok && i < holders.count; i++)
        if (holders.each[i].holds_subject)
            ok = change(&holders, &holders.each[i], action, findings, error);
    if (ok) holders_warn_of_similar_ids(&holders, findings);
    if (ok && action >= WITHDRAW_ASK_AND_ERASE) {
        for (size_t i = 0; i < holders.count; i++)
            follow_erasure(&holders, &holders.each[i], findings);
        findings_message(findings, "Only the database's own folder was searched for backups. "
                                   "Remember copies on other disks and stations.");
    }
    holders_close(&holders);
    return ok;
}
