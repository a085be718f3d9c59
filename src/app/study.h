// A protocol with everything that it names, loaded and checked.
#pragma once

#include "plan/plan.h"
#include "rig/command.h"

typedef struct {
    FileSet *files;
    Protocol *protocol;
    Assets *assets;
    Design *design;
} Study;

// Opens the command's PROTOCOL, or the defaults without one, with any --set and --flakes on top.
bool study_open(Study *study, const Arguments *arguments, Error *error);
// The same for a protocol that the command itself names. `arguments` may be NULL.
bool study_open_named(Study *study, const char *name, const Arguments *arguments, Error *error);
// As study_open, for a study that nobody drives to its timeout.
bool study_open_for_pictures(Study *study, const Arguments *arguments, Error *error);
void study_close(Study *study); // also after a failed open
