// Whether this machine is fit to run a subject.
#pragma once

#include "base/findings.h"
#include "markers/markers.h"
#include "plan/study.h"
#include "platform/window.h"
#include "render/renderer.h"

typedef struct {
    const char *database;
    const char *rig_path; // NULL for the usual one
    const char *out_path; // a file to save it all in, or NULL
    WindowDef window;
    Backend backend;
    MarkerDestinations markers;
} DoctorDef;

// Each check gives a result, a warning or a problem under its topic, and then any fix. A problem
// would stop `run`, and makes this fail.
bool doctor_examine(const Study *study, const DoctorDef *def, Findings *findings, Error *error);
// A finding as a row of the doctor's table, with no line end.
void doctor_add_line(Buffer *out, const Finding *finding);
