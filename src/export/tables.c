#include "export/tables.h"

#include <string.h>

Columns table_columns(const Job *job, size_t table) {
    Columns telemetry = job->series[SERIES_TELEMETRY];
    // There each attempt has a file, whose name says whose it is.
    if (telemetry.count && job->def->format == FORMAT_BIDS)
        telemetry = (Columns){telemetry.columns + SERIES_KEY_COLUMNS,
                              telemetry.count - SERIES_KEY_COLUMNS - 1};
    const Columns all[TABLE_TOTAL] = {job->trials, job->sessions, job->sittings, telemetry,
                                      job->series[SERIES_PROBES]};
    return all[table];
}

TableFile table_of_all(const Job *job, const char *name) {
    return (TableFile){name, job->def->dialect, 0, job->dataset->session_count};
}

bool table_close(Job *job, Sheet *sheet, bool ok, Error *error) {
    ok = ok && output_drain(&job->output, &sheet->bytes, error) &&
         output_close(&job->output, sheet->row_count - 1, error);
    buffer_release(&sheet->bytes);
    return ok;
}

bool table_write_sheet(Job *job, const char *name, Sheet *sheet, Error *error) {
    return table_close(job, sheet, output_open(&job->output, name, error), error);
}

bool table_report_progress(Job *job, const char *activity, const DatasetSession *done,
                           Error *error) {
    return findings_progress(job->def->findings, activity, done->index + 1,
                             job->dataset->session_count) ||
           FAIL(error, ERROR_FAILED, "Stopped, and nothing was exported.");
}

static bool write_session_trials(Job *job, const DatasetSession *session, Sheet *sheet,
                                 Error *error) {
    const DatasetRow *rows = dataset_rows(job->dataset, session, error);
    if (!rows) return false;
    for (size_t i = 0; i < session->row_count; i++) {
        Line line = {session, &session->sittings[rows[i].sitting - 1], &rows[i]};
        columns_write_line(job->trials, &line, sheet);
    }
    return table_report_progress(job, "Exporting sessions", session, error) &&
           output_drain(&job->output, &sheet->bytes, error);
}

bool table_write_trials(Job *job, TableFile file, Error *error) {
    Sheet sheet;
    sheet_begin(&sheet, file.dialect);
    columns_write_header(job->trials, &sheet);
    bool ok = output_open(&job->output, file.name, error);
    for (size_t i = file.first; ok && i < file.first + file.count; i++) {
        ok = write_session_trials(job, &job->dataset->sessions[i], &sheet, error);
    }
    return table_close(job, &sheet, ok, error);
}

// A session is only as good as the worst sitting that gave it trials.
static DatasetSitting sum_up_sittings(const DatasetSession *session, Arena *arena) {
    DatasetSitting whole = session->sittings[session->sitting_count - 1];
    for (size_t i = 0, added = 0; i < session->sitting_count; i++) {
        if (!session->sittings[i].row_count) continue;
        Apparatus apparatus = added++ ? whole.apparatus : session->sittings[i].apparatus;
        whole = session->sittings[i];
        apparatus_add_sitting(&apparatus, &whole.apparatus, arena);
        whole.apparatus = apparatus;
    }
    return whole;
}

bool table_write_sessions(Job *job, TableFile file, Error *error) {
    Sheet sheet;
    sheet_begin(&sheet, file.dialect);
    columns_write_header(job->sessions, &sheet);
    for (size_t i = file.first; i < file.first + file.count; i++) {
        const DatasetSession *session = &job->dataset->sessions[i];
        DatasetSitting sitting = sum_up_sittings(session, &job->arena);
        columns_write_line(job->sessions, &(Line){session, &sitting, NULL}, &sheet);
    }
    return table_write_sheet(job, file.name, &sheet, error);
}

bool table_write_sittings(Job *job, TableFile file, Error *error) {
    Sheet sheet;
    sheet_begin(&sheet, file.dialect);
    columns_write_header(job->sittings, &sheet);
    for (size_t i = file.first; i < file.first + file.count; i++) {
        const DatasetSession *session = &job->dataset->sessions[i];
        for (size_t j = 0; j < session->sitting_count; j++) {
            columns_write_line(job->sittings, &(Line){session, &session->sittings[j], NULL},
                               &sheet);
        }
    }
    return table_write_sheet(job, file.name, &sheet, error);
}

static void write_entry(const char *file, const Column *column, Sheet *sheet) {
    Buffer levels = {0};
    for (const char *const *level = column->levels; level && *level; level++) {
        buffer_printf(&levels, "%s%s", level == column->levels ? "" : " | ", *level);
    }
    sheet_text(sheet, file);
    sheet_text(sheet, column->name);
    sheet_text(sheet, column->type);
    sheet_text(sheet, column->unit);
    sheet_name(sheet, buffer_text(&levels));
    sheet_text(sheet, column->meaning);
    sheet_end_row(sheet);
    buffer_release(&levels);
}

bool table_write_codebook(Job *job, const char *const names[TABLE_TOTAL], Error *error) {
    static const char *const headings[] = {"file",   "column",  "type", "unit",
                                           "levels", "meaning", NULL};
    Sheet sheet;
    sheet_begin(&sheet, job->def->dialect);
    for (const char *const *heading = headings; *heading; heading++) sheet_text(&sheet, *heading);
    sheet_end_row(&sheet);
    for (size_t t = 0; t < TABLE_TOTAL; t++) {
        Columns columns = table_columns(job, t);
        for (size_t i = 0; i < columns.count; i++)
            write_entry(names[t], &columns.columns[i], &sheet);
    }
    return table_write_sheet(job, "codebook.csv", &sheet, error);
}
