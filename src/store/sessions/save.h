// Private to the store: saving an attempt, whole or as far as it has got.
#pragma once

#include "store/sessions/series.h"

// It replaces what was saved of the attempt while it ran, and adds the rows of each series.
SaveResult save_attempt(StoredSession *session, const TrialRecord *record,
                        const SeriesRows series[SERIES_TOTAL], Error *error);
