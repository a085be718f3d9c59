#include "store/dataset/dataset.h"

#include <string.h>

#include "base/memory.h"
#include "store/database/audit.h"
#include "store/dataset/catalogue.h"
#include "store/dataset/deidentify.h"
#include "store/dataset/thresholds.h"
#include "store/dataset/versions.h"
#include "store/sessions/design.h"
#include "store/sessions/files.h"
#include "store/sessions/records.h"
#include "task/task.h"

typedef struct {
    const Entry *example;
    FileSet *files;
    Protocol *protocol;
} LoadedStudy;

struct DatasetReader {
    Store **stores;
    size_t store_count;
    Catalogue catalogue; // its entries are in step with the dataset's sessions
    LoadedStudy *loaded; // and these with its studies
    Arena row_texts, series;
    DatasetRow *rows;
    size_t row_capacity;
};

static bool is_open(const struct DatasetReader *reader, const Store *store) {
    for (size_t i = 0; i < reader->store_count; i++) {
        if (strcmp(store_real_path(reader->stores[i]), store_real_path(store)) == 0) return true;
    }
    return false;
}

static bool read_databases(struct DatasetReader *reader, const DatasetDef *def, Error *error) {
    reader->stores = NEW(Store *, def->path_count);
    for (size_t i = 0; i < def->path_count; i++) {
        Store *store = store_open(def->paths[i], STORE_READ, error);
        if (!store) return false;
        if (is_open(reader, store)) {
            store_close(store);
            continue;
        }
        reader->stores[reader->store_count++] = store;
        if (!catalogue_add(&reader->catalogue, store, error)) return false;
    }
    return true;
}

static int by_name(const void *first, const void *second) {
    const CatalogueStudy *a = *(CatalogueStudy *const *)first,
                         *b = *(CatalogueStudy *const *)second;
    int order = strcmp(a->study.name, b->study.name);
    return order ? order : strcmp(a->fingerprint, b->fingerprint);
}

static const DatasetFactor *deidentified_factors(Arena *arena, const CatalogueStudy *found) {
    DatasetFactor *factors = ARENA_NEW(arena, DatasetFactor, found->study.factor_count);
    for (size_t i = 0; i < found->study.factor_count; i++) {
        DatasetFactor *factor = &factors[i];
        *factor = found->study.factors[i];
        const char **labels = ARENA_NEW(arena, const char *, factor->level_count);
        for (size_t j = 0; j < factor->level_count; j++) {
            labels[j] = deidentify_value(found->example, factor->param, factor->labels[j]);
        }
        factor->labels = labels;
    }
    return factors;
}

static void gather_studies(Dataset *dataset) {
    Catalogue *catalogue = &dataset->reader->catalogue;
    for (size_t i = 0; i < catalogue->entry_count; i++) {
        const Entry *entry = &catalogue->entries[i];
        if (!entry->study->example) entry->study->example = entry;
    }
    size_t count = catalogue->study_count;
    if (count) qsort((void *)catalogue->studies, count, sizeof(CatalogueStudy *), by_name);
    DatasetStudy *studies = ARENA_NEW(&catalogue->arena, DatasetStudy, count);
    dataset->reader->loaded = ARENA_NEW(&catalogue->arena, LoadedStudy, count);
    for (size_t i = 0; i < count; i++) {
        CatalogueStudy *found = catalogue->studies[i];
        if (!found->example) continue;
        size_t index = found->study.index = dataset->study_count++;
        studies[index] = found->study;
        studies[index].factors = deidentified_factors(&catalogue->arena, found);
        dataset->reader->loaded[index].example = found->example;
    }
    dataset->studies = studies;
}

static void gather_sessions(Dataset *dataset) {
    Catalogue *catalogue = &dataset->reader->catalogue;
    DatasetSession *sessions = ARENA_NEW(&catalogue->arena, DatasetSession, catalogue->entry_count);
    for (size_t i = 0; i < catalogue->entry_count; i++) {
        Entry *entry = &catalogue->entries[i];
        if (!dataset->keeps_ids) deidentify_session(entry, &catalogue->arena);
        DatasetSession *session = &sessions[i];
        *session = entry->session;
        dataset->subject_count += i == 0 || strcmp(session->code, sessions[i - 1].code) != 0;
        dataset->row_count += session->row_count;
        session->index = i;
        session->subject_number = dataset->subject_count - 1;
        session->study = &dataset->studies[entry->study->study.index];
        session->group = design_group(&catalogue->arena, session->study, entry->first_levels);
    }
    dataset->sessions = sessions;
    dataset->session_count = catalogue->entry_count;
}

Dataset *dataset_open(const DatasetDef *def, Error *error) {
    Dataset *dataset = NEW(Dataset, 1);
    dataset->reader = NEW(struct DatasetReader, 1);
    dataset->keeps_ids = def->keep_ids;
    if (!read_databases(dataset->reader, def, error)) {
        dataset_close(dataset);
        return NULL;
    }
    Catalogue *catalogue = &dataset->reader->catalogue;
    catalogue_merge(catalogue, def, &dataset->left_out);
    if (def->for_analysis && !versions_pool(catalogue, error)) {
        dataset_close(dataset);
        return NULL;
    }
    deidentify_name_files(catalogue);
    gather_studies(dataset);
    gather_sessions(dataset);
    dataset->warnings = catalogue->warnings.texts;
    dataset->warning_count = catalogue->warnings.count;
    return dataset;
}

void dataset_close(Dataset *dataset) {
    if (!dataset) return;
    struct DatasetReader *reader = dataset->reader;
    for (size_t i = 0; i < dataset->study_count; i++) {
        if (reader->loaded[i].protocol) protocol_destroy(reader->loaded[i].protocol);
        file_set_destroy(reader->loaded[i].files);
    }
    for (size_t i = 0; i < reader->store_count; i++) store_close(reader->stores[i]);
    catalogue_release(&reader->catalogue);
    arena_release(&reader->row_texts);
    arena_release(&reader->series);
    free(reader->rows);
    free((void *)reader->stores);
    free(reader);
    free(dataset);
}

static bool row_fits_session(const DatasetRow *row, const DatasetSession *session) {
    for (size_t i = 0; i < session->study->factor_count; i++) {
        if (row->record.trial.levels[i] >= session->study->factors[i].level_count) return false;
    }
    return row->sitting >= 1 && (size_t)row->sitting <= session->sitting_count;
}

static bool fail_as_erased(const Entry *entry, Error *error) {
    return FAIL(error, ERROR_FAILED,
                "%s: a subject was erased while it was being read. Run the command again.",
                entry->store->path);
}

// Rows are only ever added, so the first `row_count` are those that were there at the opening.
static bool read_rows(struct DatasetReader *reader, const DatasetSession *session, Error *error) {
    const Entry *entry = &reader->catalogue.entries[session->index];
    RecordReader records = {.arena = &reader->row_texts, .session = entry->row};
    Rows rows = sql_rows(entry->store,
                         "SELECT " RECORD_COLUMNS ", id FROM trials WHERE session = ? ORDER BY id",
                         VALUES(INTEGER(entry->row)));
    for (size_t i = 0; i < session->row_count; i++) {
        DatasetRow *row = &reader->rows[i];
        if (!rows_next(&rows)) {
            return fail_as_erased(entry, error);
        }
        if (!record_read(&records, &rows, &row->record, error)) return false;
        row->sitting = records.sitting;
        row->id = row_integer(&rows);
        if (!row_fits_session(row, session)) {
            sql_found_damage(entry->store, "a trial does not fit its session");
        }
        deidentify_params(entry, &row->record.trial.params);
    }
    return true;
}

const DatasetRow *dataset_rows(Dataset *dataset, const DatasetSession *session, Error *error) {
    struct DatasetReader *reader = dataset->reader;
    Store *store = reader->catalogue.entries[session->index].store;
    arena_release(&reader->row_texts);
    RESERVE(reader->rows, reader->row_capacity, session->row_count + 1);
    sql_begin_read(store);
    if (!sql_end(store, read_rows(reader, session, error), error)) return NULL;
    Error unread; // the trials still count when their protocol can no longer be read
    const DatasetStudy *study = session->study;
    thresholds_fill(study->adapted ? dataset_protocol(dataset, study, &unread) : NULL, reader->rows,
                    session->row_count);
    return reader->rows;
}

bool dataset_series(Dataset *dataset, const DatasetSession *session, const DatasetRow *row,
                    SeriesKind kind, SeriesRows *rows, Error *error) {
    struct DatasetReader *reader = dataset->reader;
    const Entry *entry = &reader->catalogue.entries[session->index];
    arena_release(&reader->series);
    sql_begin_read(entry->store);
    bool there = sql_integer(entry->store, "SELECT 1 FROM trials WHERE id = ? AND session = ?",
                             VALUES(INTEGER(row->id), INTEGER(entry->row)));
    *rows = series_read(entry->store, row->id, kind, &reader->series);
    return sql_end(entry->store, there || fail_as_erased(entry, error), error);
}

FileSet *dataset_files(Dataset *dataset, const DatasetStudy *study, Error *error) {
    LoadedStudy *loaded = &dataset->reader->loaded[study->index];
    if (loaded->files) return loaded->files;
    Store *store = loaded->example->store;
    sql_begin_read(store);
    FileSet *files = files_load(store, loaded->example->row);
    if (sql_end(store, true, error)) return loaded->files = files;
    file_set_destroy(files);
    return NULL;
}

const Protocol *dataset_protocol(Dataset *dataset, const DatasetStudy *study, Error *error) {
    LoadedStudy *loaded = &dataset->reader->loaded[study->index];
    if (!loaded->protocol && dataset_files(dataset, study, error)) {
        loaded->protocol = protocol_load(loaded->files, *study->sha256 ? study->name : NULL, error);
    }
    return loaded->protocol;
}

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

static void describe_people(Buffer *out, const DatasetCount *count, const char *kind) {
    if (!count->subjects) return;
    buffer_printf(out, "%zu %s subject%s (%zu trial%s)\n", count->subjects, kind,
                  plural(count->subjects), count->rows, plural(count->rows));
}

static void describe_count(Buffer *out, size_t count, const char *noun, const char *rest) {
    if (count) buffer_printf(out, "%zu %s%s %s\n", count, noun, plural(count), rest);
}

void dataset_describe_left_out(const Dataset *dataset, Buffer *out) {
    const DatasetLeftOut *left_out = &dataset->left_out;
    describe_people(out, &left_out->withdrawn, "withdrawn");
    describe_count(out, left_out->erased_subjects, "subject",
                   "who withdrew and had their data erased");
    describe_count(out, left_out->declined, "refusal", "of consent");
    describe_count(out, left_out->unconsented_sessions, "session", "stopped before consent");
    describe_count(out, left_out->excluded_sessions, "session", "excluded by the experimenter");
    describe_people(out, &left_out->by_source[SOURCE_PILOT], "pilot");
    describe_people(out, &left_out->by_source[SOURCE_SIMULATED], "simulated");
    describe_count(out, left_out->duplicate_rows, "trial",
                   "found again in a copy, and counted once");
    describe_count(out, left_out->diverged_rows, "trial",
                   "from the shorter of two copies of a session that were both resumed");
}

bool dataset_log(Dataset *dataset, const char *action, const char *detail, Error *error) {
    bool ok = true;
    for (size_t i = 0; i < dataset->reader->store_count; i++) {
        ok = audit_note(dataset->reader->stores[i], action, detail, error) && ok;
    }
    return ok;
}
