// What the commands would print, set on a sheet.
#pragma once

#include "front/start/ui/widgets.h"

typedef enum {
    VIEW_ALL,
    VIEW_WARNINGS,
    VIEW_RESULTS,
} FindingsFilter;

// Each cuts what it needs off the top of `room`.
void findings_view(Ui *ui, CanvasBox *room, const Findings *findings, size_t first,
                   FindingsFilter filter);
void error_view(Ui *ui, CanvasBox *room, const Error *error);
size_t findings_warning_count(const Findings *findings);
