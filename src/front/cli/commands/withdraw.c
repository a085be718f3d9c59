#include "store/subjects/withdraw.h"

#include <stdlib.h>

#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

typedef struct {
    const char *path;
    Store *store;
    bool holds_subject;
    Subject subject;
} Holder;

typedef struct {
    Arena arena;
    Holder *holders;
    size_t count;
    const Subject *subject;
} Request;

// Every file is opened before any is changed.
static bool open_databases(Request *request, const Arguments *arguments, Error *error) {
    DatasetDef databases;
    if (!argument_databases(arguments, &databases, error)) return false;
    request->count = databases.path_count;
    request->holders = ARENA_NEW(&request->arena, Holder, request->count);
    for (size_t i = 0; i < request->count; i++) {
        Holder *holder = &request->holders[i];
        holder->path = databases.paths[i];
        holder->store = store_open(holder->path, STORE_CHANGE, error);
        if (!holder->store) return false;
    }
    return true;
}

// A code may be known to one file only, so the ID that it stands for is looked for in them all.
static bool find_subject(Request *request, const char *name, int source, Error *error) {
    Subject *best = ARENA_NEW(&request->arena, Subject, 1), found;
    for (size_t i = 0; i < request->count; i++) {
        if (subject_find(request->holders[i].store, &request->arena, name, source, &found, error)) {
            if (!best->id || found.source < best->source) *best = found;
        } else if (error->kind != ERROR_INPUT) {
            return false;
        }
    }
    if (!best->id) return false;
    request->subject = best;
    for (size_t i = 0; i < request->count; i++) {
        Holder *holder = &request->holders[i];
        holder->holds_subject = subject_find(holder->store, &request->arena, best->id,
                                             (int)best->source, &holder->subject, error);
        if (!holder->holds_subject && error->kind != ERROR_INPUT) return false;
    }
    return true;
}

static bool confirm_erasing(const Request *request, const Arguments *arguments, Error *error) {
    if (argument_given(arguments, "yes")) return true;
    if (!terminal_can_ask()) {
        return FAIL(error, ERROR_INPUT, "Erasing cannot be undone. Add --yes to confirm it.");
    }
    return terminal_confirm("Erase the ID and all data of \"%s\" for good?",
                            request->subject->id) ||
           FAIL(error, ERROR_FAILED, "Nothing was erased.");
}

static void warn_of_disclosures(const Disclosures *made) {
    if (made->exports + made->reports + made->keys == 0) return;
    terminal_warning(
        "Files written earlier may still hold their data (exports: %d, reports: %d, keys: "
        "%d). Delete them, or write them again.",
        made->exports, made->reports, made->keys);
}

static bool change(const Request *request, const Holder *holder, const Arguments *arguments,
                   Error *error) {
    const Subject *subject = &holder->subject;
    const char *source = data_source_name(subject->source);
    if (argument_given(arguments, "undo")) {
        if (!withdraw_mark(holder->store, subject, false, error)) return false;
        terminal_result("%s: \"%s\" (%s) is in exports and reports again.", holder->path,
                        subject->id, source);
        return true;
    }
    Disclosures made;
    if (!withdraw_count_disclosures(holder->store, subject, &made, error)) return false;
    if (argument_given(arguments, "erase")) {
        if (!withdraw_erase(holder->store, subject, request->subject->code, error)) return false;
        terminal_result("%s: erased \"%s\" (%s).", holder->path, subject->id, source);
    } else {
        if (!withdraw_mark(holder->store, subject, true, error)) return false;
        terminal_result("%s: \"%s\" (%s) is withdrawn, and left out of every later export and "
                        "report. Their data is kept; --erase removes it.",
                        holder->path, subject->id, source);
    }
    warn_of_disclosures(&made);
    return true;
}

// Another station may have had the ID typed a little differently.
static void warn_of_similar_id(const Request *request, const Holder *holder) {
    char *similar = NULL;
    Error unknown;
    store_similar_subject(holder->store, request->subject->source, request->subject->id, &similar,
                          &unknown);
    if (similar) {
        terminal_warning("%s has a subject \"%s\", who was left alone. If that is the same person, "
                         "run this again with that ID.",
                         holder->path, similar);
    }
    free(similar);
}

static void name_what_remains(Request *request, const Holder *holder) {
    const Subject *subject = request->subject;
    for (const char *const *copy = withdraw_find_copies(holder->store, subject, &request->arena);
         *copy; copy++) {
        terminal_result("Still held by %s. Delete that file, or erase them there too with --db.",
                        *copy);
    }
    Subject namesake;
    Error absent;
    if (subject_find(holder->store, &request->arena, subject->id, SOURCE_ANY, &namesake, &absent)) {
        const char *source = data_source_name(namesake.source);
        terminal_result("%s still has %s data under the same ID. Erase it with --source %s.",
                        holder->path, source, source);
    }
}

static bool carry_out(Request *request, const Arguments *arguments, Error *error) {
    bool erase = argument_given(arguments, "erase");
    int source = SOURCE_ANY;
    if (erase && argument_given(arguments, "undo")) {
        return FAIL(error, ERROR_INPUT, "Give --erase or --undo, but not both.");
    }
    if (!argument_choice(arguments, "source", &source, error) ||
        !open_databases(request, arguments, error) ||
        !find_subject(request, argument_text(arguments, "subject", ""), source, error) ||
        (erase && !confirm_erasing(request, arguments, error))) {
        return false;
    }
    for (size_t i = 0; i < request->count; i++) {
        const Holder *holder = &request->holders[i];
        if (holder->holds_subject && !change(request, holder, arguments, error)) return false;
    }
    for (size_t i = 0; i < request->count; i++) warn_of_similar_id(request, &request->holders[i]);
    if (!erase) return true;
    for (size_t i = 0; i < request->count; i++) name_what_remains(request, &request->holders[i]);
    terminal_message("Only the database's own folder was searched for backups. Remember copies on "
                     "other disks and stations.");
    return true;
}

static bool run_withdraw(const Arguments *arguments, Error *error) {
    Request request = {0};
    bool ok = carry_out(&request, arguments, error);
    for (size_t i = 0; i < request.count; i++) store_close(request.holders[i].store);
    arena_release(&request.arena);
    return ok;
}

const Command COMMAND_WITHDRAW = {
    .name = "withdraw",
    .summary = "Leave a subject out of every later export and report, or erase them.",
    .details =
        "Withdrawing keeps the data and can be undone. Erasing removes the ID and the data "
        "from the database file's bytes for good, and names the backups that still hold them.",
    .example = "plowlab withdraw --subject 007 --erase",
    .options =
        (const Option[]){
            {.name = "subject",
             .value = "ID",
             .help = "The ID, or the code in an export.",
             .required = true},
            {.name = "db",
             .value = "FILE",
             .help = "A database (default " DEFAULT_DATABASE "). Name every station's.",
             .repeatable = true},
            {.name = "erase", .help = "Remove the ID and the data for good."},
            {.name = "yes", .help = "Erase without asking."},
            {.name = "undo", .help = "Take back a withdrawal that erased nothing."},
            {.name = "source",
             .value = "subject|pilot|simulated",
             .help = "Whose data, where they share an ID (default: the first of these)."},
            {0},
        },
    .run = run_withdraw,
};
