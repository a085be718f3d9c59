// Private to the store: what a dataset leaves out of the values that it hands on.
#pragma once

#include "store/catalogue.h"

// Keeps the rig's measurements and drops its text.
void deidentify_rig(DatasetSitting *sitting);
double deidentify_answer(const Question *question, double answer, int year);
// NAN for a seed that the experimenter took from the ID, as in --subject S12 --seed 12.
double deidentify_seed(double seed, const char *id);

// Gives each file of the merged entries its name without the folders. Different files of one name
// also get the start of their checksum.
void deidentify_name_files(Catalogue *catalogue);
// `value` belongs to `info`, and may or may not name a file.
const char *deidentify_value(const Entry *entry, const ParamInfo *info, const char *value);
void deidentify_params(const Entry *entry, Params *params);
