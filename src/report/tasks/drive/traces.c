// The gap and the speeds against time, for a few drives of each condition.
#include "report/tasks/drive/drive.h"

#include "report/plots/chart_grid.h"

enum { TRACES_DRAWN = 10, TRACE_POINTS = 240, CONDITIONS_DRAWN = CHART_LIMIT / 2 };
typedef enum { TRACE_GAP, TRACE_SPEED, TRACE_PLOW_SPEED, TRACE_KINDS } TraceKind;
static const double LEAD_IN_S = 2;

typedef struct {
    size_t count;
    double time_s[TRACE_POINTS], values[TRACE_KINDS][TRACE_POINTS];
    bool collided;
} DriveTrace;

typedef struct {
    size_t counts[GROUPING_ROW_LIMIT];
    DriveTrace *traces[GROUPING_ROW_LIMIT];
    PlotAxis time, gap, speed;
} Traces;

// At even steps, with the last row among them.
static void add_trace(Traces *all, DriveTrace *trace, SeriesRows series) {
    const DriveRow *rows = series.rows;
    double before = -LEAD_IN_S * DRIVE_ROWS_PER_S - (double)series.first;
    size_t first = (size_t)fmin(fmax(before, 0), (double)series.count - 2);
    size_t span = series.count - 1 - first;
    trace->count = span < TRACE_POINTS ? span + 1 : TRACE_POINTS;
    for (size_t i = 0; i < trace->count; i++) {
        size_t at = first + i * span / (trace->count - 1);
        trace->time_s[i] = (double)(series.first + (long)at) / DRIVE_ROWS_PER_S;
        trace->values[TRACE_GAP][i] = rows[at].gap_m;
        trace->values[TRACE_SPEED][i] = rows[at].speed_mps;
        trace->values[TRACE_PLOW_SPEED][i] = rows[at].plow_speed_mps;
        axis_include(&all->time, trace->time_s[i]);
        for (TraceKind kind = 0; kind < TRACE_KINDS; kind++)
            axis_include(kind == TRACE_GAP ? &all->gap : &all->speed, trace->values[kind][i]);
    }
}

// `trial` is the session's first in the cohort. Each session gives an even share of the traces.
static bool read_session(const Chapter *chapter, Traces *all, const Observation *trial,
                         Error *error) {
    const DatasetSession *session = chapter->cohort->sessions[trial->session];
    const DriveResults *own = chapter->own;
    size_t share = (TRACES_DRAWN - 1) / chapter->cohort->session_count + 1;
    size_t taken[GROUPING_ROW_LIMIT] = {0};
    const DatasetRow *rows = dataset_rows(chapter->dataset, session, error);
    for (size_t i = 0; rows && i < session->row_count; i++) {
        if (rows[i].record.trial.phase == PHASE_PRACTICE) continue;
        const Observation *drive = trial++;
        size_t row = grouping_row_of(chapter->conditions->grouping, drive);
        if (!outcome_completes(drive->attempt.outcome) || !drive_reached_onset(drive) ||
            taken[row] == share || all->counts[row] == TRACES_DRAWN ||
            (own->side == SIDE_APPROACH && drive->direction != DIRECTION_APPROACH))
            continue;
        SeriesRows series;
        if (!dataset_series(chapter->dataset, session, &rows[i], SERIES_TELEMETRY, &series, error))
            return false;
        if (series.count < 2) continue;
        if (!all->traces[row])
            all->traces[row] = ARENA_NEW(chapter->arena, DriveTrace, TRACES_DRAWN);
        DriveTrace *trace = &all->traces[row][all->counts[row]++];
        trace->collided = drive->attempt.outcome == OUTCOME_COLLISION;
        add_trace(all, trace, series);
        taken[row]++;
    }
    return rows != NULL;
}

static void draw_line(Html *html, const ChartGrid *grid, const DriveTrace *trace, TraceKind kind,
                      const char *classes) {
    svg_path_begin(html, classes);
    for (size_t i = 0; i < trace->count; i++)
        svg_path_point(html, axis_px(&grid->x, trace->time_s[i]),
                       axis_px(&grid->y, trace->values[kind][i]), i > 0);
    svg_path_end(html);
}

static void draw_chart(Html *html, const ChartGrid *grid, const DriveTrace *traces, size_t count,
                       TraceKind kind) {
    Side tone = kind == TRACE_GAP ? SIDE_APPROACH : SIDE_WITHDRAW;
    if (kind == TRACE_SPEED) draw_line(html, grid, traces, TRACE_PLOW_SPEED, "dashed");
    for (const DriveTrace *trace = traces; trace < traces + count; trace++) {
        draw_line(html, grid, trace, kind,
                  side_classes(html, tone, trace == traces ? "curve" : "trace"));
        if (trace->collided)
            svg_circle(html, "mean", axis_px(&grid->x, trace->time_s[trace->count - 1]),
                       axis_px(&grid->y, trace->values[kind][trace->count - 1]), 4);
    }
}

static void draw_traces(const Chapter *chapter, Traces *all) {
    Html *html = chapter->html;
    size_t rows[GROUPING_ROW_LIMIT], count = 0;
    for (size_t row = 0; row < GROUPING_ROW_LIMIT; row++)
        if (all->counts[row] > 0) rows[count++] = row;
    size_t drawn = count < CONDITIONS_DRAWN ? count : CONDITIONS_DRAWN;
    axis_pad(&all->gap);
    axis_pad(&all->speed);
    ChartGrid grid = {.count = 2 * drawn,
                      .x = all->time,
                      .x_title = "time from the onset (s)",
                      .headings_span = true};
    chart_grid_begin(html, &grid, "The gap and the speed against time");
    for (size_t i = 0; i < grid.count; i++) {
        size_t row = rows[i / 2];
        grid.y = i % 2 ? all->speed : all->gap;
        grid.y_title = i % 2 ? "speed (m/s)" : "gap (m)";
        chart_grid_begin_chart(html, &grid, i, chapter_row_label(chapter, row));
        draw_chart(html, &grid, all->traces[row], all->counts[row],
                   i % 2 ? TRACE_SPEED : TRACE_GAP);
    }
    svg_end(html);
    html_caption(html,
                 "Up to %d drives of each condition: the first ones, shared out over the subjects. "
                 "The dashed line is the plow's speed in the bold drive, and a black dot is a "
                 "collision. Each line has at most %d points.%s",
                 TRACES_DRAWN, TRACE_POINTS,
                 count > drawn
                     ? arena_printf(chapter->arena, " These are the first %zu conditions.", drawn)
                     : "");
}

void section_drive_traces(const Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    Traces all = {.time = {AXIS_EMPTY}, .gap = {0}, .speed = {AXIS_EMPTY}};
    Error error = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < cohort->count; i++) {
        const Observation *trial = &cohort->observations[i];
        if (i == 0 || trial->session != trial[-1].session)
            ok = read_session(chapter, &all, trial, &error);
    }
    if (ok && all.time.low > all.time.high) return;
    html_section_begin(chapter->html, "Gap and speed", "against time");
    // The error may name a file, which the page must not.
    if (ok)
        draw_traces(chapter, &all);
    else
        html_element(chapter->html, "p class=caution",
                     "The telemetry could not be read. “plowlab export” says why.");
    html_section_end(chapter->html);
}
