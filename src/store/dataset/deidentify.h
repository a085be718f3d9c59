// Private to the store: what a dataset leaves out of the values that it hands on.
#pragma once

#include "store/dataset/catalogue.h"

// Keeps the rig's measurements and drops its text.
void deidentify_rig(DatasetSitting *sitting);
// Takes out high ages, and a seed that repeats the ID or the date.
void deidentify_session(Entry *entry, Arena *arena);

// Gives each file of the merged entries its name without the folders. Different files of one name
// also get the start of their checksum.
void deidentify_name_files(Catalogue *catalogue);
// `value` belongs to `info`, and may or may not name a file.
const char *deidentify_value(const Entry *entry, const ParamInfo *info, const char *value);
void deidentify_params(const Entry *entry, Params *params);
