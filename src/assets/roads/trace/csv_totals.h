// The sums and means that spreadsheets put under a table, which are no points of the road.
#pragma once

#include "assets/roads/trace/trace.h"
#include "base/table.h"

// How many rows stand above those that are labelled as totals.
size_t table_rows_above_totals(const Table *table, Buffer *note);
// Drops a last fix that is the sum or the mean of the others.
void trace_drop_unlabelled_total(Trace *trace);
