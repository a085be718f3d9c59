#include "export/series.h"

#include <math.h>

// Rounded here, since a sheet writes short exact numbers several times faster than fixed decimals.
static void write_rounded(Sheet *sheet, double number, int decimals) {
    static const double scales[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    sheet_number(sheet, round(number * scales[decimals]) / scales[decimals], EXACT);
}

static void write_fields(Sheet *sheet, SeriesKind kind, SeriesRows rows, size_t index) {
    const SeriesInfo *info = series_info(kind);
    const char *row = (const char *)rows.rows + index * info->row_size;
    if (kind == SERIES_TELEMETRY)
        write_rounded(sheet, (double)(rows.first + (long)index) / DRIVE_ROWS_PER_S, 6);
    for (const SeriesField *field = info->fields; field < info->fields + info->field_count;
         field++) {
        if (!field->sentence) continue;
        double number = series_number(row, field);
        if (field->type == SERIES_BOOL)
            sheet_text(sheet, number != 0 ? "true" : "false");
        else
            write_rounded(sheet, number, field->decimals);
    }
}

static bool drain_if_full(Job *job, Sheet *sheet, Error *error) {
    enum { FULL_BYTES = 1 << 18 };
    return sheet->bytes.length < FULL_BYTES || output_drain(&job->output, &sheet->bytes, error);
}

static bool write_attempt(Job *job, SeriesKind kind, const Line *line, Sheet *sheet, Error *error) {
    SeriesRows rows;
    if (!dataset_series(job->dataset, line->session, line->row, kind, &rows, error)) return false;
    Buffer whose = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < rows.count; i++) {
        size_t start = sheet->bytes.length;
        if (i == 0) {
            sheet_name(sheet, line->session->subject);
            sheet_number(sheet, line->session->number, EXACT);
            sheet_number(sheet, line->row->record.trial.number, EXACT);
            sheet_number(sheet, line->row->record.attempt, EXACT);
            buffer_add_bytes(&whose, sheet->bytes.bytes + start, sheet->bytes.length - start);
        } else {
            sheet_repeat_cells(sheet, &whose);
        }
        write_fields(sheet, kind, rows, i);
        sheet_text(sheet, data_source_name(line->session->source));
        sheet_end_row(sheet);
        ok = drain_if_full(job, sheet, error);
    }
    buffer_release(&whose);
    return ok;
}

static bool write_session(Job *job, SeriesKind kind, const DatasetSession *session, Sheet *sheet,
                          Error *error) {
    const DatasetRow *rows = dataset_rows(job->dataset, session, error);
    bool ok = rows != NULL;
    for (size_t i = 0; ok && i < session->row_count; i++)
        ok = write_attempt(job, kind, &(Line){.session = session, .row = &rows[i]}, sheet, error);
    return ok && table_report_progress(
                     job, kind == SERIES_PROBES ? "Exporting probes" : "Exporting telemetry",
                     session, error);
}

bool series_write_table(Job *job, SeriesKind kind, const char *name, Error *error) {
    if (!job->series[kind].count) return true;
    Sheet sheet;
    sheet_begin(&sheet, job->def->dialect);
    columns_write_header(job->series[kind], &sheet);
    bool ok = output_open(&job->output, name, error);
    for (size_t i = 0; ok && i < job->dataset->session_count; i++) {
        const DatasetSession *session = &job->dataset->sessions[i];
        if (session->series_parts) ok = write_session(job, kind, session, &sheet, error);
    }
    return table_close(job, &sheet, ok, error);
}

bool series_write_tables(Job *job, const char *const names[TABLE_TOTAL], Error *error) {
    return series_write_table(job, SERIES_TELEMETRY, names[TABLE_TELEMETRY], error) &&
           series_write_table(job, SERIES_PROBES, names[TABLE_PROBES], error);
}

bool series_write_recording(Job *job, SeriesRows rows, const char *name, Error *error) {
    Sheet sheet;
    sheet_begin(&sheet, DIALECT_TSV);
    sheet.row_count = 1; // a table's count leaves out its headings
    bool ok = output_open(&job->output, name, error);
    for (size_t i = 0; ok && i < rows.count; i++) {
        write_fields(&sheet, SERIES_TELEMETRY, rows, i);
        sheet_end_row(&sheet);
        ok = drain_if_full(job, &sheet, error);
    }
    return table_close(job, &sheet, ok, error);
}
