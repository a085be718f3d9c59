// Reads a photometer's file, in any of the usual layouts.
#pragma once

#include "base/file_set.h"
#include "base/findings.h"
#include "rig/photometry.h"

// The readings are plausible ones. The findings say what was assumed, and what looks doubtful.
bool photometer_read(Readings *readings, const SourceFile *file, Findings *findings, Error *error);
