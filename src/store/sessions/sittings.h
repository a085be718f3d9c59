// Private to the store: the rows of sittings, to and from Apparatus.
#pragma once

#include "store/database/sql.h"

// What apparatus_read needs selected from sittings: the facts that format 1 gave a column each, and
// then one for all the rest.
#define APPARATUS_COLUMNS                                                                          \
    "width_px, height_px, fov_deg, refresh_hz, synced, calibrated, realtime, rig, gl_renderer, "   \
    "backend, flakes, input_method, onset_method, photodiode, facts"

void sitting_insert(Store *store, int64_t session, int number, const Apparatus *apparatus);
void sitting_update(Store *store, int64_t session, int number, const Apparatus *apparatus);
Apparatus apparatus_read(Rows *rows, Arena *arena);
