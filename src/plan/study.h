// A protocol with everything that it names, loaded and proved.
#pragma once

#include "plan/plan.h"

typedef struct {
    const char *name;             // a file or a bundled study; NULL for the defaults
    const char *const *overrides; // NAME=VALUE assignments ended by NULL, or NULL
    bool flakes_given;            // in place of the protocol's budget
    int flakes;
    bool for_pictures;         // nobody drives it to its timeout
    const FileSet *began_with; // of the session that it resumes, as for file_set_follow; or NULL
} StudyDef;

typedef struct {
    FileSet *files;
    Protocol *protocol;
    Assets *assets;
    Design *design;
} Study;

bool study_open(Study *study, const StudyDef *def, Error *error);
void study_close(Study *study); // also after a failed open
