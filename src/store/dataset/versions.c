#include "store/dataset/versions.h"

#include <string.h>

#include "base/memory.h"
#include "store/database/sql.h"
#include "store/sessions/meaning.h"

typedef struct Version {
    CatalogueStudy *study;
    const Entry *latest;
    const char *overrides;
    const Json *protocol; // NULL for the defaults
    const struct Version *pooled_with;
} Version;

static bool read_protocol(Version *version, Arena *arena, Error *error) {
    Store *store = version->latest->store;
    sql_begin_read(store);
    Rows rows = sql_rows(store,
                         "SELECT overrides, bytes FROM sessions JOIN studies ON studies.id = study "
                         "JOIN session_files ON session = sessions.id "
                         "JOIN files ON files.id = file "
                         "WHERE sessions.id = ? AND session_files.name = 'protocol'",
                         VALUES(INTEGER(version->latest->row)));
    if (rows_next(&rows)) {
        version->overrides = row_copy(&rows, arena);
        SourceFile file = {.name = "protocol", .path = "protocol"};
        const char *bytes = row_blob(&rows, &file.size);
        file.bytes = arena_text_part(arena, bytes, file.size);
        Error unreadable; // then it pools with nothing
        version->protocol = json_read(arena, &file, &unreadable);
    }
    return sql_end(store, true, error);
}

static bool agree(const Version *a, const Version *b, Wording wording) {
    return a->protocol && b->protocol && strcmp(a->study->study.name, b->study->study.name) == 0 &&
           strcmp(a->overrides, b->overrides) == 0 &&
           strcmp(a->study->study.conditions_sha256, b->study->study.conditions_sha256) == 0 &&
           meaning_is_same(a->protocol, b->protocol, wording);
}

static int latest_first(const void *first, const void *second) {
    const Version *a = first, *b = second;
    int order = strcmp(b->latest->began_at, a->latest->began_at);
    return order ? order : strcmp(a->study->fingerprint, b->study->fingerprint);
}

static Version *find_version(Version *versions, size_t count, const CatalogueStudy *study) {
    size_t i = 0;
    while (i < count && versions[i].study != study) i++;
    return &versions[i];
}

// Those that some entry ran, latest first. Returns how many.
static size_t list_versions(const Catalogue *catalogue, Version *versions) {
    size_t count = 0;
    for (size_t i = 0; i < catalogue->entry_count; i++) {
        const Entry *entry = &catalogue->entries[i];
        Version *version = find_version(versions, count, entry->study);
        if (version == versions + count) versions[count++] = (Version){.study = entry->study};
        if (!version->latest || strcmp(entry->began_at, version->latest->began_at) > 0)
            version->latest = entry;
    }
    qsort(versions, count, sizeof *versions, latest_first);
    return count;
}

static const Version *first_to_agree(const Version *from, const Version *last, Wording wording) {
    while (from < last && !agree(from, last, wording)) from++;
    return from;
}

// Its answers are put in the order of that version's questions.
static void move_entry(Entry *entry, CatalogueStudy *to, Arena *arena) {
    const DatasetStudy *from = &entry->study->study;
    DatasetAnswer *answers = ARENA_NEW(arena, DatasetAnswer, to->study.question_count);
    for (size_t i = 0; i < to->study.question_count; i++) {
        answers[i].number = NAN;
        for (size_t j = 0; j < from->question_count; j++)
            if (strcmp(from->questions[j].id, to->study.questions[i].id) == 0)
                answers[i] = entry->answers[j];
    }
    entry->session.answers = entry->answers = answers;
    entry->study = to;
}

bool versions_pool(Catalogue *catalogue, Error *error) {
    Arena arena = {0};
    Version *versions = ARENA_NEW(&arena, Version, catalogue->study_count);
    size_t count = list_versions(catalogue, versions);
    bool ok = true;
    for (Version *version = versions; ok && version < versions + count; version++) {
        ok = read_protocol(version, &arena, error);
        version->study->example = version->latest;
        version->pooled_with = first_to_agree(versions, version, WITHOUT_WORDING);
        if (version->pooled_with == version) continue;
        version->study->example = NULL;
        if (first_to_agree(versions, version, WITH_WORDING) == version)
            version->pooled_with->study->study.wordings++;
    }
    for (size_t i = 0; ok && i < catalogue->entry_count; i++) {
        Entry *entry = &catalogue->entries[i];
        CatalogueStudy *pooled = find_version(versions, count, entry->study)->pooled_with->study;
        if (pooled != entry->study) move_entry(entry, pooled, &catalogue->arena);
    }
    arena_release(&arena);
    return ok;
}
