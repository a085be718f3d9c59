#include "app/amend/holders.h"

#include <stdlib.h>
#include <string.h>

#include "os/file.h"

static bool is_named_earlier(const HoldersDef *def, size_t index) {
    char *own = os_real_path(def->paths[index]);
    bool named = false;
    for (size_t i = 0; own && !named && i < index; i++) {
        char *earlier = os_real_path(def->paths[i]);
        named = earlier && strcmp(earlier, own) == 0;
        free(earlier);
    }
    free(own);
    return named;
}

// A code may be known to one file only, so the ID that it stands for is looked for in them all.
static bool find_subject(Holders *holders, const HoldersDef *def, Error *error) {
    Subject *best = &holders->subject, found;
    Holder *end = holders->each + holders->count;
    for (Holder *holder = holders->each; holder < end; holder++) {
        if (subject_find(holder->store, &holders->arena, def->name, def->source, &found, error)) {
            if (!best->id || found.source < best->source) *best = found;
        } else if (error->kind != ERROR_INPUT) {
            return false;
        }
    }
    if (!best->id) return false;
    for (Holder *holder = holders->each; holder < end; holder++) {
        holder->holds_subject = subject_find(holder->store, &holders->arena, best->id,
                                             (int)best->source, &holder->subject, error);
        if (!holder->holds_subject && error->kind != ERROR_INPUT) return false;
    }
    return true;
}

bool holders_open(Holders *holders, const HoldersDef *def, Error *error) {
    *holders = (Holders){0};
    holders->each = ARENA_NEW(&holders->arena, Holder, def->path_count);
    for (size_t i = 0; i < def->path_count; i++) {
        if (is_named_earlier(def, i)) continue;
        Holder *holder = &holders->each[holders->count++];
        holder->path = def->paths[i];
        holder->store = store_open(holder->path, STORE_CHANGE, error);
        if (!holder->store) return false;
    }
    return find_subject(holders, def, error);
}

void holders_close(Holders *holders) {
    for (size_t i = 0; i < holders->count; i++) store_close(holders->each[i].store);
    arena_release(&holders->arena);
}

void holders_warn_of_similar_ids(const Holders *holders, Findings *findings) {
    for (size_t i = 0; i < holders->count; i++) {
        char *similar = NULL;
        Error unknown;
        store_similar_subject(holders->each[i].store, holders->subject.source, holders->subject.id,
                              &similar, &unknown);
        if (similar)
            findings_warning(findings,
                             "%s has a subject \"%s\", who was left alone. If that is the same "
                             "person, run this again with that ID.",
                             holders->each[i].path, similar);
        free(similar);
    }
}
