// A dataset as Psych-DS lays one out.
#pragma once

#include "export/tables.h"

bool psych_ds_write(Job *job, Error *error);
