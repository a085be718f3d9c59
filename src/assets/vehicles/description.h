// What a researcher can say about a model that cannot be guessed from it.
#pragma once

#include "base/json.h"

#define VEHICLE_NARROWEST_M 1.2
#define VEHICLE_WIDEST_M 4.5

typedef enum {
    AXIS_GUESS = -1,
    AXIS_PLUS_X,
    AXIS_MINUS_X,
    AXIS_PLUS_Y,
    AXIS_MINUS_Y,
    AXIS_PLUS_Z,
    AXIS_MINUS_Z,
} Axis;

extern const char *const AXIS_NAMES[]; // NULL-ended

typedef struct {
    const SourceFile *file; // the one that was named: the description, or a model that has none
    const SourceFile *model;
    double width_m; // 0 keeps the model's own size
    Axis forward, up;
    const Json *wheels, *painted, *retroreflective; // lists of names; NULL to guess
    const Json *hidden;                             // a list of parts, or NULL
} Description;

bool description_read(Description *description, Arena *arena, FileSet *files, const char *name,
                      Error *error);
bool description_lists(const Json *names, const char *name);
// Whether `name` holds any word of a NULL-ended list, in any letter case.
bool description_name_has(const char *name, const char *const *words);
// Refuses a listed name that is none of the model's (NULL-ended). `kind` is "part" or "material".
bool description_check_names(const Json *names, const char *const *known, const char *kind,
                             Error *error);
