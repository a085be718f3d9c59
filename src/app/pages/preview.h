// Every page that a subject could read, as they would see it. Nothing is stored.
#pragma once

#include "app/station.h"
#include "plan/study.h"

typedef struct {
    StudyDef study;
    const char *rig_path; // NULL for the usual one
    const char *folder;   // for page-01.png onward, in place of a window; or NULL
    WindowDef window;     // with a folder, only its size counts
    Backend backend;
} PreviewDef;

bool preview_pages(const PreviewDef *def, Findings *findings, Error *error);
