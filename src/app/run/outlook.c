#include "app/run/outlook.h"

#include <ctype.h>
#include <string.h>

#include "app/subjects.h"
#include "base/memory.h"
#include "base/paths.h"
#include "store/sessions/places.h"
#include "store/subjects/subjects.h"

enum { MOST_ID_DIGITS = 9 }; // so that the number fits a long

static const char *kept(Arena *arena, Buffer *text) {
    const char *copy = text->length ? arena_text(arena, text->bytes) : NULL;
    buffer_release(text);
    return copy;
}

const char *run_group_in_words(Arena *arena, const Plan *plan) {
    const Protocol *protocol = plan->protocol;
    Buffer group = {0};
    for (size_t i = 0; i < protocol->factor_count; i++)
        if (protocol->factors[i].order == FACTOR_BETWEEN)
            buffer_printf(&group, "%s%s = %s", group.length ? ", " : "", protocol->factors[i].name,
                          protocol_level_label(protocol, i, plan->trials[0].levels[i]));
    return kept(arena, &group);
}

const char *run_keys_in_words(Arena *arena, const Plan *plan) {
    const Protocol *protocol = plan->protocol;
    Buffer keys = {0};
    for (size_t role = 0; role < protocol->control_count; role++)
        buffer_printf(&keys, "%s%s %s", role ? ", " : "", protocol->task.form->roles[role].name,
                      plan->controls[role].name);
    return keys.length ? kept(arena, &keys) : "digits and Enter";
}

// Neither the group nor the keys depend on the seed.
static bool describe_place(const Design *design, Arena *arena, RunOutlook *outlook, Error *error) {
    Plan *plan = plan_create(design, 1, outlook->nth_subject - 1, error);
    if (!plan) return false;
    outlook->group = run_group_in_words(arena, plan);
    outlook->keys = run_keys_in_words(arena, plan);
    plan_destroy(plan);
    return true;
}

// The sessions are one subject's, by rising number.
static int suggest_session(const SessionSummary *sessions, size_t count, const char *study) {
    for (size_t i = 0; i < count; i++)
        if (!sessions[i].finished && !sessions[i].excluded && !strcmp(sessions[i].protocol, study))
            return sessions[i].number;
    return count ? sessions[count - 1].number + 1 : 1;
}

static void take_session(const SessionSummary *session, const char *study, Arena *arena,
                         RunOutlook *outlook) {
    outlook->withdrawn = session->subject.withdrawn;
    if (session->number != outlook->session) {
        if (!strcmp(session->protocol, study))
            outlook->earlier_nth_subject = session->subject_index + 1;
        return;
    }
    outlook->finished = session->finished;
    outlook->resumes = !session->finished;
    outlook->completed_trials = session->completed_trials;
    outlook->planned_trials = session->planned_trials;
    outlook->began = arena_printf(arena, "%s UTC", subjects_shown_time(arena, session->began_at));
    if (!strcmp(session->protocol, study)) outlook->nth_subject = session->subject_index + 1;
}

static bool read_database(Store *store, const SessionDef *wanted, Arena *arena, RunOutlook *outlook,
                          Error *error) {
    const SessionSummary *sessions = NULL;
    size_t count = 0;
    int place = 0;
    char *similar = NULL;
    if (!subjects_list_one(store, wanted->source, wanted->subject, arena, &sessions, &count,
                           error) ||
        !store_is_empty(store, &outlook->database_is_new, error) ||
        !store_subject_place(store, wanted, &place, error) ||
        !store_similar_subject(store, wanted->source, wanted->subject, &similar, error))
        return false;
    if (similar) outlook->similar_id = arena_text(arena, similar);
    free(similar);
    const char *study = wanted->protocol->name;
    outlook->subject_is_new = count == 0;
    outlook->nth_subject = place + 1;
    if (!wanted->number) outlook->session = suggest_session(sessions, count, study);
    for (size_t i = 0; i < count; i++) take_session(&sessions[i], study, arena, outlook);
    return true;
}

bool run_outlook_in(Store *store, const Design *design, const SessionDef *wanted, Arena *arena,
                    RunOutlook *outlook, Error *error) {
    *outlook = (RunOutlook){.database_is_new = true,
                            .subject_is_new = true,
                            .session = wanted->number ? wanted->number : 1,
                            .nth_subject = 1};
    if (store && !read_database(store, wanted, arena, outlook, error)) return false;
    if (wanted->nth_subject) outlook->nth_subject = wanted->nth_subject;
    return describe_place(design, arena, outlook, error);
}

// Sets `store` to NULL for a database that does not exist yet.
static bool open_if_there(const char *database, Store **store, Error *error) {
    bool exists = path_exists(database);
    *store = exists ? store_open(database, STORE_READ, error) : NULL;
    return *store || !exists;
}

SessionDef run_session_def(const RunDef *def) {
    return (SessionDef){.source = def->scripted ? SOURCE_SIMULATED : SOURCE_SUBJECT,
                        .subject = def->subject,
                        .number = def->session,
                        .seed = def->seed,
                        .seed_given = def->seed_given,
                        .nth_subject = def->nth_subject};
}

FileSet *run_unfinished_files(const RunDef *def) {
    SessionDef wanted = run_session_def(def);
    FileSet *files = NULL;
    Store *store = NULL;
    Error later;
    if (open_if_there(def->database, &store, &later) && store)
        store_unfinished_files(store, &wanted, &files, &later);
    store_close(store);
    return files;
}

bool run_outlook(const Study *study, const RunDef *def, Arena *arena, RunOutlook *outlook,
                 Error *error) {
    SessionDef wanted = run_session_def(def);
    wanted.protocol = study->protocol;
    Store *store = NULL;
    bool ok = open_if_there(def->database, &store, error) &&
              run_outlook_in(store, study->design, &wanted, arena, outlook, error);
    store_close(store);
    return ok;
}

// With its last number one higher and no shorter. NULL if it has none.
static const char *id_after(Arena *arena, const char *id) {
    size_t end = strlen(id);
    while (end > 0 && !isdigit((unsigned char)id[end - 1])) end--;
    size_t start = end;
    while (start > 0 && end - start < MOST_ID_DIGITS && isdigit((unsigned char)id[start - 1]))
        start--;
    if (start == end) return NULL;
    return arena_printf(arena, "%.*s%0*ld%s", (int)start, id, (int)(end - start),
                        strtol(id + start, NULL, 10) + 1, id + end);
}

static bool is_taken(const char *id, const SessionSummary *sessions, size_t count) {
    char *wanted = subject_fold_id(id);
    bool taken = false;
    for (size_t i = 0; !taken && i < count; i++) {
        if (sessions[i].subject.source != SOURCE_SUBJECT) continue;
        char *known = subject_fold_id(sessions[i].subject.id);
        taken = !strcmp(known, wanted);
        free(known);
    }
    free(wanted);
    return taken;
}

bool suggest_subject_id(const char *database, Arena *arena, const char **id, Error *error) {
    const SessionSummary *sessions = NULL;
    size_t count = 0;
    Store *store = NULL;
    bool ok = open_if_there(database, &store, error) &&
              (!store || subjects_list(store, arena, &sessions, &count, error));
    store_close(store);
    if (!ok) return false;
    *id = "001";
    const char *latest_at = "";
    for (const SessionSummary *it = sessions; count && it < sessions + count; it++) {
        if (it->subject.source != SOURCE_SUBJECT || strcmp(it->began_at, latest_at) < 0) continue;
        const char *next = id_after(arena, it->subject.id);
        if (!next) continue;
        *id = next;
        latest_at = it->began_at;
    }
    while (is_taken(*id, sessions, count)) *id = id_after(arena, *id);
    return true;
}
