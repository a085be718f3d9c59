// Private to the store: pooling the versions of a protocol that show the same trials.
#pragma once

#include "store/dataset/catalogue.h"

// Moves each entry to the latest version that differs from its own in wording, comments and layout
// at most.
bool versions_pool(Catalogue *catalogue, Error *error);
