// The options by which a command names a subject whose records it changes.
#pragma once

#include "app/amend/holders.h"
#include "front/cli/arguments.h"

#define OPTION_SUBJECT_TO_CHANGE                                                                   \
    {                                                                                              \
        .name = "subject", .value = "ID", .help = "The ID, or the code in an export.",             \
        .required = true                                                                           \
    }
#define OPTION_DB_TO_CHANGE                                                                        \
    {                                                                                              \
        .name = "db", .value = "FILE",                                                             \
        .help = "A database (default " DEFAULT_DATABASE "). Name every station's.",                \
        .repeatable = true                                                                         \
    }
#define OPTION_SOURCE                                                                              \
    {                                                                                              \
        .name = "source", .value = "subject|pilot|simulated",                                      \
        .help = "Whose data, where they share an ID (default: the first of these)."                \
    }

bool subject_options_read(const Arguments *arguments, HoldersDef *def, Error *error);
