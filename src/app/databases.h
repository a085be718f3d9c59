// The databases that a command reads together.
#pragma once

#include "rig/command.h"
#include "store/dataset/dataset.h"

#define OPTION_DB_MERGED                                                                           \
    {                                                                                              \
        .name = "db", .value = "FILE",                                                             \
        .help = "A database (default " DEFAULT_DATABASE "). Several are merged.",                  \
        .repeatable = true                                                                         \
    }
#define OPTION_INCLUDE                                                                             \
    {                                                                                              \
        .name = "include", .value = "pilot,simulated",                                             \
        .help = "Take pilot or simulated data too, or both.", .repeatable = true                   \
    }

// Each --db in order, or the default one, and then NULL.
const char *merge_database_at(const Arguments *arguments, size_t index);
// Opens every --db with the choices in `def`, and prints the warnings.
Dataset *merge_open_as(const Arguments *arguments, DatasetDef def, Error *error);
// Opens every --db under --include, and prints the warnings and what was left out.
Dataset *merge_open(const Arguments *arguments, bool keep_ids, Error *error);
// Notes what was written in the audit logs, or warns that it could not. The log outlives erased
// subjects, so `detail` must hold no ID and no path.
void merge_log(Dataset *dataset, const char *action, const char *detail);
