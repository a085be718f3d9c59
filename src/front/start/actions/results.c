#include "app/export.h"
#include "app/report.h"
#include "base/memory.h"
#include "base/paths.h"
#include "front/start/actions/actions.h"
#include "front/start/dialogs/form.h"

#define REPORT_PATH "results/report.html"
#define TABLES_FOLDER "results/tables"

static const struct {
    const char *label, *folder;
    ExportFormat format;
    Dialect dialect;
    bool with_analysis;
} LAYOUTS[] = {
    {"CSV, for R, Python, JASP or SPSS", "results/csv", FORMAT_CSV, DIALECT_CSV, false},
    {"CSV, with an R script that analyses it", "results/csv", FORMAT_CSV, DIALECT_CSV, true},
    {"CSV for Excel", "results/excel", FORMAT_CSV, DIALECT_EXCEL, false},
    {"CSV for Excel, with semicolons and decimal commas", "results/excel", FORMAT_CSV,
     DIALECT_EXCEL_SEMICOLON, false},
    {"Psych-DS", "results/psych-ds", FORMAT_PSYCH_DS, DIALECT_CSV, false},
    {"BIDS", "results/bids", FORMAT_BIDS, DIALECT_CSV, false},
};

// Adds a row for each kind of data that the database holds and that is left out as a rule.
static size_t add_sources(const Desk *desk, DatasetDef *def, FormRow *rows, size_t count) {
    bool held[DATA_SOURCE_COUNT] = {0};
    for (size_t i = 0; i < desk->session_count; i++) held[desk->sessions[i].subject.source] = true;
    if (held[SOURCE_PILOT])
        rows[count++] = (FormRow){"Include the pilot's trials", .tick = &def->include_pilot};
    if (held[SOURCE_SIMULATED])
        rows[count++] = (FormRow){"Include simulated subjects", .tick = &def->include_simulated};
    return count;
}

static void produce(Desk *desk, const char *title, Work work, void *context, const char *path) {
    Backdrop home = home_backdrop(desk);
    Job job;
    Upshot upshot;
    job_start(&job, work, context, &upshot);
    dialog_await(&home, title, &job);
    if (dialog_tell(&home, title, &upshot, upshot.done ? "Open it" : NULL))
        open_on_desktop(desk, path);
    findings_release(&upshot.findings);
}

typedef struct {
    DatasetDef databases;
    ExportDef def;
} ExportOrder;

static bool write_export(void *context, Findings *findings, Error *error) {
    ExportOrder *order = context;
    order->def.findings = findings;
    return export_results(&order->databases, &order->def, error);
}

void act_export(Desk *desk) {
    Backdrop home = home_backdrop(desk);
    ExportOrder order = {.databases = {.paths = &desk->database, .path_count = 1}};
    int layout = 0;
    FormRow rows[COUNT_OF(LAYOUTS) + 4];
    size_t count = 0;
    for (; count < COUNT_OF(LAYOUTS); count++)
        rows[count] = (FormRow){LAYOUTS[count].label, .choice = &layout, .value = (int)count};
    rows[count++] = (FormRow){.label = "It goes into the folder \"results\", with random codes in "
                                       "place of IDs."};
    count = add_sources(desk, &order.databases, rows, count);
    if (!form_fill(&home, "Export", rows, count, "Write")) return;
    order.def = (ExportDef){.folder = LAYOUTS[layout].folder,
                            .format = LAYOUTS[layout].format,
                            .dialect = LAYOUTS[layout].dialect,
                            .with_analysis = LAYOUTS[layout].with_analysis,
                            .replace = path_exists(LAYOUTS[layout].folder)};
    Buffer question = {0};
    buffer_printf(&question, "%s holds an earlier export. Replace it?", order.def.folder);
    if (!order.def.replace || dialog_ask(&home, "Export", buffer_text(&question), "Replace"))
        produce(desk, "Export", write_export, &order, order.def.folder);
    buffer_release(&question);
}

static bool write_report(void *context, Findings *findings, Error *error) {
    return report_results(context, findings, error);
}

void act_report(Desk *desk) {
    Backdrop home = home_backdrop(desk);
    ReportDef def = {.databases = {.paths = &desk->database, .path_count = 1}, .path = REPORT_PATH};
    bool tables = false;
    FormRow rows[4] = {{.label = "It is written to " REPORT_PATH ", in place of any earlier one."},
                       {"Also write its numbers as CSV, in " TABLES_FOLDER, .tick = &tables}};
    if (!form_fill(&home, "Report", rows, add_sources(desk, &def.databases, rows, 2), "Write"))
        return;
    def.tables_folder = tables ? TABLES_FOLDER : NULL;
    produce(desk, "Report", write_report, &def, def.path);
}
