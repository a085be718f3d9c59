#include "store/dataset/warnings.h"

#include <string.h>

#include "base/memory.h"
#include "store/database/sql.h"
#include "store/sessions/design.h"
#include "store/subjects/subjects.h"

typedef struct {
    char *folded;
    const Entry *entry;
} FoldedId;

static int by_folded_id(const void *first, const void *second) {
    const FoldedId *a = first, *b = second;
    int order = strcmp(a->folded, b->folded);
    return order ? order : strcmp(a->entry->id, b->entry->id);
}

void warn_of_similar_ids(Catalogue *catalogue) {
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
                                   "\"%s\" in %s and \"%s\" in %s differ only in %s. "
                                   "They are taken as two subjects.",
                                   a->id, a->store->path, b->id, b->store->path,
                                   subject_ids_differ_in_zeros(a->id, b->id) ? "leading zeros"
                                                                             : "case or spaces"));
    }
    for (size_t i = 0; i < count; i++) free(ids[i].folded);
    free(ids);
}

static bool warn_if_different(Catalogue *catalogue, const Entry *first, const Entry *later,
                              const char *what, const char *then, const char *now) {
    if (!then || !now || strcmp(then, now) == 0) return false;
    text_list_add(&catalogue->warnings,
                  arena_printf(&catalogue->arena,
                               "\"%s\" changed %s in %s: session %d in %s had %s, and session %d "
                               "in %s had %s. Each database counterbalances by itself, so give "
                               "run --nth-subject at a second station.",
                               later->id, what, later->study->study.name, first->session.number,
                               first->store->path, then, later->session.number, later->store->path,
                               now));
    return true;
}

void warn_of_changed_groups(Catalogue *catalogue, Entry *entries, size_t count) {
    for (Entry *later = entries; later < entries + count; later++) {
        const DatasetStudy *study = &later->study->study;
        if (later->session.source == SOURCE_PILOT || !later->session.row_count) continue;
        const Entry *first = entries;
        while (!first->session.row_count || strcmp(first->study->study.name, study->name) != 0)
            first++;
        if (first == later) continue;
        Arena *arena = &catalogue->arena;
        later->session.changed_group =
            warn_if_different(catalogue, first, later, "group",
                              design_group(arena, &first->study->study, first->first_levels),
                              design_group(arena, study, later->first_levels));
        later->session.changed_keys =
            warn_if_different(catalogue, first, later, "keys", first->keys, later->keys);
    }
}
