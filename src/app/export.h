// The results as de-identified files.
#pragma once

#include "export/export.h"

// Writes the export and logs it. What there is to say goes to the def's findings.
bool export_results(const DatasetDef *databases, const ExportDef *def, Error *error);
