// Readings that run along the rows: perhaps a row of codes, and then one for each colour.
#pragma once

#include "base/table.h"
#include "rig/photometer/patches.h"

bool table_runs_sideways(const Table *table);
bool patches_read_sideways(Patches *patches, Table *table, Error *error);
