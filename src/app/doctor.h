// The rig check, with a study's own scenes and keys.
#pragma once

#include "rig/doctor/doctor.h"

// A study without a name is the blizzard, the hardest to draw.
bool doctor_run(const StudyDef *study, const DoctorDef *def, Findings *findings, Error *error);
