// Opens a study, and says all that review/review.h finds in it.
#pragma once

#include "base/findings.h"
#include "plan/study.h"

bool check_study(const StudyDef *def, Findings *findings, Error *error);
bool check_design(const Design *design, Findings *findings, Error *error); // of one that is open
