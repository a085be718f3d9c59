#include "export/format.h"

const char *export_format_name(ExportFormat format) {
    static const char *const NAMES[] = {
        [FORMAT_CSV] = "csv", [FORMAT_PSYCH_DS] = "psych-ds", [FORMAT_BIDS] = "bids"};
    return NAMES[format];
}
