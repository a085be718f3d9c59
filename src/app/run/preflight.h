// What is checked before a subject sees anything.
#pragma once

#include "app/station.h"
#include "plan/study.h"

// Refuses flashing that breaks WCAG 2.3.1, unless the protocol acknowledges the risk.
bool preflight_flash(const Study *study, bool *needs_notice, Findings *findings, Error *error);
// The renderer accepts each road, vehicle, terrain and wind field.
bool preflight_scenes(const Station *station, const Study *study, Error *error);
// Refuses a back end that draws wrongly, and otherwise notes its errors in the apparatus.
bool preflight_picture(Station *station, Arena *arena, Error *error);
// Warns if the machine is too slow for the display.
bool preflight_speed(const Station *station, const Study *study, Findings *findings, Error *error);
// Tells the experimenter what the session runs on, and what falls short.
void preflight_describe(const Apparatus *now, const Apparatus *before, const Rig *rig,
                        Findings *findings);
