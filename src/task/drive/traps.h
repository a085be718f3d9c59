// What `check` refuses in a drive, and what it warns of.
#pragma once

#include "task/task.h"

bool drive_prove(const Protocol *protocol, const Recipe *recipe, size_t *blamed, Error *error);
extern const Trap DRIVE_TRAPS[];
