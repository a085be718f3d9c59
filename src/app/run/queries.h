// The slips that a run can notice in an ID or a session's number. Each is asked about where there
// is someone to ask, and is otherwise a warning, so that scripts go on.
#pragma once

#include "app/run/outlook.h"

// Before the session is claimed. An ID that differs from a known one only in letter case or spaces
// is refused when nobody can be asked.
bool query_subject(const RunDef *def, const RunOutlook *outlook, Findings *findings, Error *error);
// Before going on with a session that holds somebody's consent or trials.
bool query_resuming(const RunDef *def, const RunOutlook *outlook, Findings *findings, Error *error);
