// Deciding who is who, and which copy of a session counts. The order of the files changes nothing.
#include <string.h>

#include "base/memory.h"
#include "store/database/digest.h"
#include "store/database/sql.h"
#include "store/dataset/amendments.h"
#include "store/dataset/warnings.h"

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

// People are the same when their IDs are. Simulations all number theirs alike, so there only the
// code tells a copy from another subject.
static int compare_people(const Entry *a, const Entry *b) {
    int order = COMPARE(a->session.source, b->session.source);
    if (!order) order = strcmp(a->id, b->id);
    if (!order && a->session.source == SOURCE_SIMULATED) {
        order = strcmp(a->session.code, b->session.code);
    }
    return order;
}

static int by_person_then_enrolment(const void *first, const void *second) {
    const Entry *a = first, *b = second;
    int order = compare_people(a, b);
    if (!order) order = strcmp(a->enrolled_at, b->enrolled_at);
    return order ? order : strcmp(a->session.code, b->session.code);
}

static int by_session_fullest_first(const void *first, const void *second) {
    const Entry *a = first, *b = second;
    int order = strcmp(a->began_at, b->began_at);
    if (!order) order = strcmp(a->uid, b->uid);
    if (!order) order = COMPARE(b->session.row_count, a->session.row_count);
    if (!order) order = COMPARE(b->session.completed_trials, a->session.completed_trials);
    if (!order) order = COMPARE(b->session.series_parts, a->session.series_parts);
    if (!order) order = COMPARE(b->session.finished, a->session.finished);
    if (!order) order = COMPARE(b->session.sitting_count, a->session.sitting_count);
    if (!order) order = COMPARE(b->session.consented, a->session.consented);
    return order;
}

static int by_number_then_time(const void *first, const void *second) {
    const Entry *a = first, *b = second;
    int order = COMPARE(a->session.number, b->session.number);
    return order ? order : by_session_fullest_first(a, b);
}

static int by_name_then_number(const void *first, const void *second) {
    const DatasetSession *a = &((const Entry *)first)->session;
    const DatasetSession *b = &((const Entry *)second)->session;
    int order = strcmp(a->subject, b->subject);
    if (!order) order = COMPARE(a->source, b->source);
    if (!order) order = strcmp(a->code, b->code);
    return order ? order : COMPARE(a->number, b->number);
}

static void count_copy(Catalogue *catalogue, const Entry *copy, const Entry *kept,
                       DatasetLeftOut *left_out) {
    size_t shared = 0;
    for (size_t i = 0; i < copy->session.sitting_count && i < kept->session.sitting_count; i++) {
        if (strcmp(copy->sitting_uids[i], kept->sitting_uids[i]) != 0) break;
        size_t here = copy->session.sittings[i].row_count;
        size_t there = kept->session.sittings[i].row_count;
        shared += here < there ? here : there;
    }
    size_t own = copy->session.row_count - shared;
    left_out->duplicate_rows += shared;
    left_out->diverged_rows += own;
    if (!own) return;
    text_list_add(&catalogue->warnings,
                  arena_printf(&catalogue->arena,
                               "Session %d of \"%s\" was resumed in both %s and %s. The first has "
                               "more of it, so the second's %zu further trials are left out.",
                               copy->session.number, copy->id, kept->store->path, copy->store->path,
                               own));
}

// Moves the fullest copy of each of one person's sessions to the front, and counts them. Copies
// are counted into `left_out` unless it is NULL.
static size_t drop_copies(Catalogue *catalogue, Entry *entries, size_t count,
                          DatasetLeftOut *left_out) {
    qsort(entries, count, sizeof *entries, by_session_fullest_first);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!entries[i].row) continue;
        if (!kept || strcmp(entries[i].uid, entries[kept - 1].uid) != 0) {
            entries[kept++] = entries[i];
            continue;
        }
        // Joining two subjects can only have raised it.
        int *number = &entries[kept - 1].session.number;
        if (entries[i].session.number > *number) *number = entries[i].session.number;
        if (left_out) count_copy(catalogue, &entries[i], &entries[kept - 1], left_out);
    }
    qsort(entries, kept, sizeof *entries, by_number_then_time);
    return kept;
}

static size_t drop_unconsented(Entry *entries, size_t count, DatasetLeftOut *left_out) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const DatasetSession *session = &entries[i].session;
        if (entries[i].study->study.asks_consent && !session->consented && !session->row_count) {
            left_out->unconsented_sessions++;
        } else {
            entries[kept++] = entries[i];
        }
    }
    return kept;
}

// Two stations may each have run a "session 1" for one subject. The earlier keeps the number.
static void renumber_clashes(Catalogue *catalogue, Entry *entries, size_t count) {
    int highest = count ? entries[count - 1].session.number : 0, previous = 0;
    for (size_t i = 0; i < count; i++) {
        DatasetSession *session = &entries[i].session;
        if (session->number != previous) {
            previous = session->number;
            continue;
        }
        session->number = ++highest;
        text_list_add(&catalogue->warnings,
                      arena_printf(&catalogue->arena,
                                   "\"%s\" has another session %d in %s, taken here as their "
                                   "session %d. Check that one ID was not given to two people.",
                                   entries[i].id, previous, entries[i].store->path, highest));
    }
}

// NULL unless some file says that the entry's subject was erased.
static const Erasure *erasure_of(const Catalogue *catalogue, const Entry *entry) {
    Digest digest = digest_of(entry->session.code, strlen(entry->session.code));
    for (size_t i = 0; i < catalogue->erasure_count; i++) {
        const Erasure *erasure = &catalogue->erasures[i];
        if (strcmp(erasure->code_sha256, digest.hex) == 0) return erasure;
    }
    return NULL;
}

// Moves those of one ID's entries to the front that are not older copies of someone erased, and
// counts them. Whoever was given the ID after the erasure is a new subject. So is one who still has
// it in the file of the erasure, since there the erased one had been renamed.
static size_t drop_erased(const Catalogue *catalogue, Entry *entries, size_t count) {
    const Erasure *latest = NULL;
    for (size_t i = 0; i < count; i++) {
        const Erasure *erasure = erasure_of(catalogue, &entries[i]);
        if (erasure && (!latest || strcmp(erasure->at, latest->at) > 0)) latest = erasure;
    }
    if (!latest) return count;
    const char *spared = "";
    for (size_t i = 0; i < count; i++)
        if (entries[i].store == latest->store) spared = entries[i].session.code;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        bool is_another = strcmp(entries[i].enrolled_at, latest->at) >= 0 ||
                          strcmp(entries[i].session.code, spared) == 0;
        if (is_another && !erasure_of(catalogue, &entries[i])) entries[kept++] = entries[i];
    }
    return kept;
}

static bool is_withdrawn(const Entry *entries, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (entries[i].withdrawn) return true;
    }
    return false;
}

static void count_person(DatasetCount *total, const Entry *entries, size_t count) {
    total->subjects += count > 0;
    total->sessions += count;
    for (size_t i = 0; i < count; i++) total->rows += entries[i].session.row_count;
}

static size_t drop_excluded(Entry *entries, size_t count, DatasetLeftOut *left_out) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (!entries[i].session.excluded) entries[kept++] = entries[i];
    left_out->excluded_sessions += count - kept;
    return kept;
}

// Moves one person's wanted sessions to the front, and counts them.
static size_t merge_person(Catalogue *catalogue, Entry *entries, size_t count,
                           const DatasetDef *def, DatasetLeftOut *left_out) {
    DataSource source = entries->session.source;
    const char *code = entries->session.code; // the first that they were given
    bool included = source == SOURCE_SUBJECT || (source == SOURCE_PILOT && def->include_pilot) ||
                    (source == SOURCE_SIMULATED && def->include_simulated);
    if (!included || is_withdrawn(entries, count)) {
        count = drop_copies(catalogue, entries, count, NULL);
        count_person(included ? &left_out->withdrawn : &left_out->by_source[source], entries,
                     count);
        return 0;
    }
    amendments_apply(entries, count, &catalogue->arena);
    count = drop_copies(catalogue, entries, count, left_out);
    count = drop_unconsented(entries, count, left_out);
    renumber_clashes(catalogue, entries, count);
    if (def->for_analysis) count = drop_excluded(entries, count, left_out);
    warn_of_changed_groups(catalogue, entries, count);
    for (size_t i = 0; i < count; i++) {
        entries[i].session.code = code;
        entries[i].session.subject = def->keep_ids ? entries[i].id : code;
    }
    return count;
}

// With IDs kept, subjects of separate simulations would share a name.
static void tell_namesakes_apart(Catalogue *catalogue) {
    for (size_t i = 1, first = 0; i < catalogue->entry_count; i++) {
        const DatasetSession *earlier = &catalogue->entries[first].session;
        DatasetSession *session = &catalogue->entries[i].session;
        if (session->source != earlier->source || strcmp(session->subject, earlier->subject) != 0) {
            first = i;
        } else if (strcmp(session->code, earlier->code) != 0) {
            session->subject =
                arena_printf(&catalogue->arena, "%s (%s)", session->subject, session->code);
        }
    }
}

void catalogue_merge(Catalogue *catalogue, const DatasetDef *def, DatasetLeftOut *left_out) {
    *left_out = (DatasetLeftOut){.erased_subjects = catalogue->erased_subjects.count,
                                 .declined = catalogue->declines.count};
    if (!catalogue->entry_count) return;
    amendments_follow_renames(catalogue);
    warn_of_similar_ids(catalogue);
    Entry *entries = catalogue->entries;
    qsort(entries, catalogue->entry_count, sizeof *entries, by_person_then_enrolment);
    size_t kept = 0;
    for (size_t from = 0, to = 0; from < catalogue->entry_count; from = to) {
        while (to < catalogue->entry_count && !compare_people(&entries[from], &entries[to])) to++;
        size_t count = drop_erased(catalogue, &entries[from], to - from);
        if (count) count = merge_person(catalogue, &entries[from], count, def, left_out);
        memmove(&entries[kept], &entries[from], count * sizeof *entries);
        kept += count;
    }
    catalogue->entry_count = kept;
    // Codes are random, so their order says nothing of the IDs or of who came first.
    qsort(entries, kept, sizeof *entries, by_name_then_number);
    tell_namesakes_apart(catalogue);
}
