// Protocols written inside a test, with ' standing for ".
#pragma once

#include "assets/assets.h"
#include "plan/plan.h"
#include "support/scratch.h"

typedef struct {
    Scratch scratch;
    FileSet *files;
    Assets *assets;
    Protocol *protocol; // NULL when it was refused
    Error error;
} StudyText;

// The text is saved as study.json. Its top-level braces are added.
StudyText study_text_try(const char *members);
StudyText study_text_read(const char *members); // fails the test when it is refused
void study_text_close(StudyText *study);
