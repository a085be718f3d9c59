// The threshold at which each adaptive track of a session ended.
#pragma once

#include "store/dataset/dataset.h"

// Sets `track_threshold` in all the rows of one session.
void thresholds_fill(const Protocol *protocol, DatasetRow *rows, size_t count);
