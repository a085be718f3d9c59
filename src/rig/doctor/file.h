// The doctor's findings as one text file, to attach to a paper or a bug report.
#pragma once

#include "rig/doctor/checks.h"

// Only an earlier file of this kind is replaced, so that a slip cannot cost a database.
bool doctor_file_may_replace(const char *path, Error *error);
bool doctor_file_write(const Doctor *doctor, const char *lines, Error *error);
