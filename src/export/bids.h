// A dataset as BIDS lays one out.
#pragma once

#include "export/tables.h"

bool bids_write(Job *job, Error *error);
