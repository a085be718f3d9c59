#include "assets/roads/trace/csv_totals.h"

#include "base/heading.h"

enum { MOST_SUMMARY_ROWS = 12 };

static bool is_summary(const Table *table, size_t row) {
    for (int column = 0; column < (int)table->width; column++) {
        Heading label = heading_of(table_cell(table, row, column));
        if (heading_has(&label, "total totals subtotal") ||
            heading_is(&label, "sum summe gesamt mean average avg mittelwert median min max "
                               "minimum maximum count sd stdev"))
            return true;
    }
    return false;
}

size_t table_rows_above_totals(const Table *table, Buffer *note) {
    size_t end = table->row_count;
    while (end > 0 && is_summary(table, end - 1))
        if (table->row_count - --end > MOST_SUMMARY_ROWS) return table->row_count;
    if (end == 0) return table->row_count; // the word is a column's value, and no label
    if (end < table->row_count)
        buffer_printf(note, "The totals from line %d on are left out. ", table->lines[end]);
    return end;
}

void trace_drop_unlabelled_total(Trace *trace) {
    const double ROUNDING = 0.002; // of the step that it would add to the road
    if (trace->count < 6) return;
    size_t count = trace->count - 1;
    Vec3 sum = {0}, last = trace->fixes[count].at;
    double length = 0;
    for (size_t i = 0; i < count; i++) {
        sum = vec3_add(sum, trace->fixes[i].at);
        if (i > 0) length += level_distance_m(trace->fixes[i - 1].at, trace->fixes[i].at);
    }
    double step = level_distance_m(trace->fixes[count - 1].at, last);
    double miss = fmin(level_distance_m(last, sum),
                       level_distance_m(last, vec3_scale(sum, 1 / (double)count)));
    if (step < 1.5 * length / (double)(count - 1) || !(miss < ROUNDING * step)) return;
    buffer_printf(trace->note, "Line %d is a total or a mean of the others, and is left out. ",
                  trace->fixes[count].line);
    trace->count = count;
}
