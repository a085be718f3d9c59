// What the tasks share in which the subject waits for a change of speed.
#pragma once

#include "task/task.h"

void change_lay_out(Timeline *timeline, const Protocol *protocol, const Trial *trial);
// Ends the trial on a press. `fits` says whether it names the change that there was, if any.
void change_score(Showing *showing, const Action *press, bool fits);

// Ways in which something other than looming tells of the change.
bool brake_lamps_tell(Review *review);
bool plume_tells(Review *review);
bool gap_is_fixed(Review *review);
bool onset_is_fixed(Review *review);
bool fog_darkens(Review *review);
bool bends_widen(Review *review);

// clang-format off
#define CHANGE_TRAPS                                                                               \
    {brake_lamps_tell, .param = PARAM_AT(lights)},                                                 \
    {plume_tells, .param = PARAM_AT(plume_reacts)},                                                \
    {gap_is_fixed, .param = PARAM_AT(gap_m)},                                                      \
    {onset_is_fixed, .param = PARAM_AT(foreperiod_s)},                                             \
    {fog_darkens, .is_cue = true},                                                                 \
    {bends_widen, .is_cue = true}
// clang-format on
