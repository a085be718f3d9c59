// Deciding who is who, and which copy of a session counts. The order of the files changes nothing.
#include <string.h>

#include "base/memory.h"
#include "store/database/digest.h"
#include "store/database/sql.h"
#include "store/dataset/catalogue.h"
#include "store/subjects/subjects.h"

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
    int order = COMPARE(a->session.number, b->session.number);
    if (!order) order = strcmp(a->began_at, b->began_at);
    if (!order) order = strcmp(a->uid, b->uid);
    if (!order) order = COMPARE(b->session.row_count, a->session.row_count);
    if (!order) order = COMPARE(b->session.finished, a->session.finished);
    if (!order) order = COMPARE(b->session.sitting_count, a->session.sitting_count);
    if (!order) order = COMPARE(b->session.consented, a->session.consented);
    return order;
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
        } else if (left_out) {
            count_copy(catalogue, &entries[i], &entries[kept - 1], left_out);
        }
    }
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
static const char *erased_at(const Catalogue *catalogue, const Entry *entry) {
    Digest digest = digest_of(entry->session.code, strlen(entry->session.code));
    for (size_t i = 0; i < catalogue->erasure_count; i++) {
        const Erasure *erasure = &catalogue->erasures[i];
        if (strcmp(erasure->code_sha256, digest.hex) == 0) return erasure->at;
    }
    return NULL;
}

// How many of one ID's entries, in the order of enrolment, are older copies of someone erased.
// Whoever was given the ID after the erasure is a new subject.
static size_t count_erased(const Catalogue *catalogue, const Entry *entries, size_t count) {
    const char *latest = "";
    size_t erased = 0;
    for (size_t i = 0; i < count; i++) {
        const char *at = erased_at(catalogue, &entries[i]);
        if (at && strcmp(at, latest) > 0) latest = at;
        if (at || strcmp(entries[i].enrolled_at, latest) < 0) erased = i + 1;
    }
    return erased;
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
    count = drop_copies(catalogue, entries, count, left_out);
    count = drop_unconsented(entries, count, left_out);
    renumber_clashes(catalogue, entries, count);
    for (size_t i = 0; i < count; i++) {
        entries[i].session.code = code;
        entries[i].session.subject = def->keep_ids ? entries[i].id : code;
    }
    return count;
}

typedef struct {
    char *folded;
    const Entry *entry;
} FoldedId;

static int by_folded_id(const void *first, const void *second) {
    const FoldedId *a = first, *b = second;
    int order = strcmp(a->folded, b->folded);
    return order ? order : strcmp(a->entry->id, b->entry->id);
}

// Within one file, run has already asked about these.
static void warn_of_similar_ids(Catalogue *catalogue) {
    FoldedId *ids = NEW(FoldedId, catalogue->entry_count);
    size_t count = 0;
    for (size_t i = 0; i < catalogue->entry_count; i++) {
        const Entry *entry = &catalogue->entries[i];
        if (entry->session.source != SOURCE_SUBJECT) continue;
        ids[count++] = (FoldedId){subject_fold_id(entry->id), entry};
    }
    qsort(ids, count, sizeof *ids, by_folded_id);
    for (size_t i = 1; i < count; i++) {
        const Entry *a = ids[i - 1].entry, *b = ids[i].entry;
        bool alike = strcmp(ids[i - 1].folded, ids[i].folded) == 0 && strcmp(a->id, b->id) != 0;
        if (!alike || a->store == b->store) continue;
        text_list_add(&catalogue->warnings,
                      arena_printf(&catalogue->arena,
                                   "\"%s\" in %s and \"%s\" in %s differ only in case or spaces. "
                                   "They are taken as two subjects.",
                                   a->id, a->store->path, b->id, b->store->path));
    }
    for (size_t i = 0; i < count; i++) free(ids[i].folded);
    free(ids);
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
    warn_of_similar_ids(catalogue);
    Entry *entries = catalogue->entries;
    qsort(entries, catalogue->entry_count, sizeof *entries, by_person_then_enrolment);
    size_t kept = 0;
    for (size_t from = 0, to = 0; from < catalogue->entry_count; from = to) {
        while (to < catalogue->entry_count && !compare_people(&entries[from], &entries[to])) to++;
        from += count_erased(catalogue, &entries[from], to - from);
        if (from == to) continue;
        size_t count = merge_person(catalogue, &entries[from], to - from, def, left_out);
        memmove(&entries[kept], &entries[from], count * sizeof *entries);
        kept += count;
    }
    catalogue->entry_count = kept;
    // Codes are random, so their order says nothing of the IDs or of who came first.
    qsort(entries, kept, sizeof *entries, by_name_then_number);
    tell_namesakes_apart(catalogue);
}
