// BIDS: a folder for each subject and session, with tab-separated tables and JSON sidecars.
#include <string.h>

#include "base/text.h"
#include "export/bids.h"
#include "export/series.h"
#include "export/standards.h"
#include "store/database/text_list.h"

#define BIDS_VERSION "1.8.0"

static void add_column(Buffer *out, const char *before, const Column *column) {
    buffer_add(out, before);
    buffer_add_json_text(out, column->name);
    standard_add_member(out, ": {", "Description", column->meaning);
    if (column->unit && *column->unit) standard_add_member(out, ", ", "Units", column->unit);
    if (column->levels && strcmp(column->type, "text") == 0 && column->kind != CELL_PARAM) {
        buffer_add(out, ", \"Levels\": ");
        for (const char *const *level = column->levels; *level; level++) {
            standard_add_member(out, level == column->levels ? "{" : ", ", *level, *level);
        }
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, '}');
}

// `task` is NULL for a table that is not of trials.
static bool write_sidecar(Job *job, const char *stem, const char *task, Columns columns,
                          Error *error) {
    Buffer out = {0};
    if (task) standard_add_member(&out, "{\n  ", "TaskName", task);
    for (size_t i = 0; i < columns.count; i++) {
        add_column(&out, out.length ? ",\n  " : "{\n  ", &columns.columns[i]);
    }
    buffer_add(&out, "\n}\n");
    return output_text(&job->output, arena_printf(&job->arena, "%s.json", stem), &out, error);
}

static bool write_recording_sidecar(Job *job, const char *name, long first_tick, Error *error) {
    Columns columns = table_columns(job, TABLE_TELEMETRY);
    Buffer out = {0};
    buffer_printf(&out, "{\n  \"SamplingFrequency\": %d,\n  \"StartTime\": %.6f,\n  \"Columns\": [",
                  DRIVE_ROWS_PER_S, (double)first_tick / DRIVE_ROWS_PER_S);
    for (size_t i = 0; i < columns.count; i++)
        buffer_printf(&out, "%s\"%s\"", i ? ", " : "", columns.columns[i].name);
    buffer_add_char(&out, ']');
    for (size_t i = 0; i < columns.count; i++) add_column(&out, ",\n  ", &columns.columns[i]);
    buffer_add(&out, "\n}\n");
    return output_text(&job->output, name, &out, error);
}

// A recording has an even clock, so each attempt is one of its own, timed from its onset.
static bool write_recordings(Job *job, const char *stem, const DatasetSession *session,
                             Error *error) {
    if (!session->series_parts) return true;
    const DatasetRow *rows = dataset_rows(job->dataset, session, error);
    bool ok = rows != NULL;
    for (size_t i = 0; ok && i < session->row_count; i++) {
        SeriesRows telemetry;
        ok = dataset_series(job->dataset, session, &rows[i], SERIES_TELEMETRY, &telemetry, error);
        if (!ok || !telemetry.count) continue;
        Arena arena = {0};
        const char *name = arena_printf(&arena, "%s_recording-trial%dattempt%d_physio", stem,
                                        rows[i].record.trial.number, rows[i].record.attempt);
        ok = series_write_recording(job, telemetry, arena_printf(&arena, "%s.tsv.gz", name),
                                    error) &&
             write_recording_sidecar(job, arena_printf(&arena, "%s.json", name), telemetry.first,
                                     error);
        arena_release(&arena);
    }
    return ok;
}

static bool write_session(Job *job, const char *label, const DatasetSession *session,
                          Error *error) {
    const char *task = standard_label(&job->arena, session->study->name, "plow");
    const char *stem = arena_printf(&job->arena, "sub-%s/ses-%d/beh/sub-%s_ses-%d_task-%s", label,
                                    session->number, label, session->number, task);
    TableFile file = {arena_printf(&job->arena, "%s_beh.tsv", stem), DIALECT_TSV, session->index,
                      1};
    return table_write_trials(job, file, error) &&
           write_sidecar(job, arena_printf(&job->arena, "%s_beh", stem), task, job->trials,
                         error) &&
           write_recordings(job, stem, session, error);
}

static bool write_subject(Job *job, const char *label, size_t first, size_t count, Error *error) {
    for (size_t i = first; i < first + count; i++) {
        if (!write_session(job, label, &job->dataset->sessions[i], error)) return false;
    }
    const char *stem = arena_printf(&job->arena, "sub-%s/sub-%s_sessions", label, label);
    TableFile file = {arena_printf(&job->arena, "%s.tsv", stem), DIALECT_TSV, first, count};
    return table_write_sessions(job, file, error) &&
           write_sidecar(job, stem, NULL, job->sessions, error);
}

// Kept IDs name the folders if all are letters and digits, and differ even where case does not
// count.
static bool ids_make_labels(Job *job) {
    TextList labels = {0};
    bool plain = true;
    for (size_t i = 0; i < job->dataset->session_count; i++) {
        const char *id = job->dataset->sessions[i].subject;
        plain = plain && strcmp(standard_label(&job->arena, id, ""), id) == 0;
        text_list_add(&labels, text_lower_case(&job->arena, id));
    }
    text_list_sort_unique(&labels);
    bool distinct = labels.count == job->dataset->subject_count;
    text_list_release(&labels);
    return plain && distinct;
}

static bool write_subjects(Job *job, Error *error) {
    const Dataset *dataset = job->dataset;
    bool by_id = ids_make_labels(job);
    const Column *who = job->sittings.columns;
    const Column described[] = {who[0], who[2]}; // subject and source
    Columns columns = {described, 2};

    Sheet sheet;
    sheet_begin(&sheet, DIALECT_TSV);
    sheet_text(&sheet, "participant_id");
    columns_write_header(columns, &sheet);
    for (size_t from = 0, to = 0; from < dataset->session_count; from = to) {
        const DatasetSession *first = &dataset->sessions[from];
        while (to < dataset->session_count &&
               dataset->sessions[to].subject_number == first->subject_number)
            to++;
        const char *label = by_id ? first->subject : first->code;
        sheet_text(&sheet, arena_printf(&job->arena, "sub-%s", label));
        columns_write_line(columns, &(Line){.session = first}, &sheet);
        if (!write_subject(job, label, from, to - from, error)) {
            buffer_release(&sheet.bytes);
            return false;
        }
    }
    return table_write_sheet(job, "participants.tsv", &sheet, error) &&
           write_sidecar(job, "participants", NULL, columns, error);
}

static bool write_description(Job *job, Error *error) {
    Buffer out = {0};
    standard_add_member(&out, "{\n  ", "Name", standard_title(job));
    standard_add_member(&out, ",\n  ", "BIDSVersion", BIDS_VERSION);
    standard_add_member(&out, ",\n  ", "DatasetType", "raw");
    TextList approvals = {0};
    for (size_t i = 0; i < job->dataset->study_count; i++) {
        const char *approval = job->dataset->studies[i].approval;
        if (approval) text_list_add(&approvals, approval);
    }
    text_list_sort_unique(&approvals);
    for (size_t i = 0; i < approvals.count; i++) {
        buffer_add(&out, i ? ", " : ",\n  \"EthicsApprovals\": [");
        buffer_add_json_text(&out, approvals.texts[i]);
    }
    if (approvals.count) buffer_add_char(&out, ']');
    text_list_release(&approvals);
    buffer_add(&out,
               ",\n  \"GeneratedBy\": [{\"Name\": \"plowlab\", \"Version\": \"" PLOWLAB_VERSION
               "\"}]\n}\n");
    return output_text(&job->output, "dataset_description.json", &out, error);
}

static bool write_notes(Job *job, Error *error) {
    Buffer readme = {0}, ignored = {0};
    buffer_printf(&readme,
                  "%s\n\n%s\n\nEach _beh.tsv has a row for every trial shown, in the order shown. "
                  "The sidecars and codebook.csv\ndescribe the columns, sittings.csv has the "
                  "apparatus of each start or resumption, and\n" MANIFEST_NAME
                  " has every file's checksum.\n",
                  standard_title(job), standard_description(job));
    if (job->series[SERIES_TELEMETRY].count)
        buffer_add(&readme, "\nEach _physio.tsv.gz is the telemetry of one attempt at a drive, and "
                            "its StartTime counts from that\ntrial's onset. probes.csv has a row "
                            "for each probe.\n");
    if (!output_text(&job->output, "README", &readme, error)) return false;
    buffer_add(&ignored, "codebook.csv\nsittings.csv\nprobes.csv\n" MANIFEST_NAME "\n");
    return output_text(&job->output, ".bidsignore", &ignored, error);
}

bool bids_write(Job *job, Error *error) {
    static const char *const names[] = {"*_beh.tsv", "*_sessions.tsv", "sittings.csv",
                                        "*_physio.tsv.gz", "probes.csv"};
    return write_subjects(job, error) &&
           table_write_sittings(job, table_of_all(job, names[2]), error) &&
           series_write_table(job, SERIES_PROBES, names[TABLE_PROBES], error) &&
           table_write_codebook(job, names, error) && write_description(job, error) &&
           write_notes(job, error);
}
