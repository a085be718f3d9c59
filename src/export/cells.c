// The value of each kind of column.
#include <string.h>

#include "export/columns.h"
#include "protocol/settings.h"

static const void *field_of(const Column *column, const Line *line) {
    const void *origins[] = {[FROM_SESSION] = line->session,
                             [FROM_STUDY] = line->session->study,
                             [FROM_SITTING] = line->sitting,
                             [FROM_ROW] = line->row};
    return (const char *)origins[column->origin] + column->offset;
}

static void write_param(const ParamInfo *info, const Params *params, Buffer *text, Sheet *sheet) {
    double number = param_number(params, info);
    if (info->type == PARAM_NUMBER || !isnan(number)) {
        sheet_number(sheet, number, EXACT);
        return;
    }
    buffer_clear(text);
    param_add_text(text, params, info);
    sheet_name(sheet, buffer_text(text));
}

static void write_result(const ResultInfo *info, const TrialRecord *record, Sheet *sheet) {
    if (result_is_text(info))
        sheet_name(sheet, result_text(record, info));
    else if (info->type == RESULT_FLAG ||
             (info->type == RESULT_TRUTH && !isnan(result_number(record, info))))
        sheet_text(sheet, result_number(record, info) != 0 ? "true" : "false");
    else
        sheet_number(sheet, result_number(record, info), info->decimals);
}

static void write_fact(const FactInfo *info, const Apparatus *apparatus, Sheet *sheet) {
    if (info->kind == FACT_WORDS) {
        sheet_text(sheet, fact_text(apparatus, info));
        return;
    }
    double number = fact_number(apparatus, info);
    if ((info->kind == FACT_FLAG || info->kind == FACT_ANSWER) && !isnan(number))
        sheet_text(sheet, number != 0 ? "true" : "false");
    else
        sheet_number(sheet, number, info->kind == FACT_NUMBER ? 3 : EXACT);
}

static void write_factor(int place, const Line *line, Sheet *sheet) {
    if (place < 0) {
        sheet_text(sheet, NULL);
        return;
    }
    const DatasetFactor *factor = &line->session->study->factors[place];
    sheet_name(sheet, factor->labels[line->row->record.trial.levels[place]]);
}

static void write_row_label(int place, const Line *line, Sheet *sheet) {
    const RowLabel *labels = line->session->study->row_labels;
    const char *text =
        place < 0 ? NULL : row_label_text(&labels[place], line->row->record.trial.levels);
    if (text && *text)
        sheet_name(sheet, text);
    else
        sheet_text(sheet, NULL);
}

static void write_alias(const Column *column, const Line *line, Sheet *sheet) {
    Setting named = {column->param, .alias = column->alias};
    sheet_number(sheet, setting_value_in(&named, &line->row->record.trial.params), EXACT);
}

static void write_answer(int place, const Line *line, Sheet *sheet) {
    DatasetAnswer answer =
        place < 0 ? (DatasetAnswer){.number = NAN} : line->session->answers[place];
    if (answer.choice) {
        sheet_name(sheet, answer.choice);
    } else {
        sheet_number(sheet, answer.number, EXACT);
    }
}

static void write_saved(const Column *column, const DatasetSession *session, Sheet *sheet) {
    bool is_result = column->kind == CELL_SAVED_RESULT;
    const SavedValue *values = is_result ? session->results : session->used;
    double number = NAN;
    for (size_t i = 0; i < (is_result ? session->result_count : session->used_count); i++)
        if (strcmp(values[i].name, column->saved_name) == 0) number = values[i].number;
    sheet_number(sheet, number, EXACT);
}

static void write_cell(const Column *column, const Line *line, Buffer *text, Sheet *sheet) {
    const void *field = field_of(column, line);
    size_t study = line->session->study->index;
    switch (column->kind) {
    case CELL_TEXT: sheet_text(sheet, *(const char *const *)field); break;
    case CELL_NAME: sheet_name(sheet, *(const char *const *)field); break;
    case CELL_IS_GIVEN: sheet_text(sheet, *(const char *const *)field ? "true" : "false"); break;
    case CELL_INT: sheet_number(sheet, *(const int *)field, EXACT); break;
    case CELL_POSITIVE: {
        double number = *(const int *)field;
        sheet_number(sheet, number > 0 ? number : NAN, EXACT);
        break;
    }
    case CELL_SIZE: sheet_number(sheet, (double)*(const size_t *)field, EXACT); break;
    case CELL_SEED: sheet_number(sheet, *(const uint32_t *)field, EXACT); break;
    case CELL_REAL: sheet_number(sheet, *(const double *)field, column->decimals); break;
    case CELL_BOOL: sheet_text(sheet, *(const bool *)field ? "true" : "false"); break;
    case CELL_SOURCE: sheet_text(sheet, data_source_name(*(const DataSource *)field)); break;
    case CELL_PHASE: sheet_text(sheet, phase_name(*(const Phase *)field)); break;
    case CELL_RESULT: write_result(column->result, &line->row->record, sheet); break;
    case CELL_FACT: write_fact(column->fact, &line->sitting->apparatus, sheet); break;
    case CELL_PARAM:
        write_param(column->param, &line->row->record.trial.params, text, sheet);
        break;
    case CELL_ALIAS: write_alias(column, line, sheet); break;
    case CELL_ROW_LABEL: write_row_label(column->place_by_study[study], line, sheet); break;
    case CELL_FACTOR: write_factor(column->place_by_study[study], line, sheet); break;
    case CELL_ANSWER: write_answer(column->place_by_study[study], line, sheet); break;
    case CELL_KEY: {
        int role = column->place_by_study[study];
        sheet_name(sheet, role < 0 ? NULL : line->session->keys[role]);
        break;
    }
    case CELL_SAVED_RESULT:
    case CELL_SAVED_USED: write_saved(column, line->session, sheet); break;
    case CELL_SITTING:
        sheet_number(sheet, (double)(line->sitting - line->session->sittings + 1), EXACT);
        break;
    case CELL_RT_S: sheet_number(sheet, line->row->record.rt_ms / 1000, 6); break;
    case CELL_BIDS_SESSION:
        buffer_clear(text);
        buffer_printf(text, "ses-%d", line->session->number);
        sheet_text(sheet, buffer_text(text));
        break;
    }
}

void columns_write_header(Columns columns, Sheet *sheet) {
    for (size_t i = 0; i < columns.count; i++) sheet_text(sheet, columns.columns[i].name);
    sheet_end_row(sheet);
}

void columns_write_line(Columns columns, const Line *line, Sheet *sheet) {
    Buffer text = {0};
    for (size_t i = 0; i < columns.count; i++) write_cell(&columns.columns[i], line, &text, sheet);
    sheet_end_row(sheet);
    buffer_release(&text);
}
