// A chapter's headline and its mixed model as an R script, which reads the CSV export. The script
// is this study's design, between the pieces in analysis/.
#pragma once

#include "report/chapter.h"

// `exported` is the same databases as the export has them. The chapter must have a headline.
bool script_write(const Chapter *chapter, const Dataset *exported, Buffer *out, Error *error);
