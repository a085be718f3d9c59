// What a station's apparatus says of its onsets, its calibration and its devices.
#pragma once

#include "app/station.h"
#include "rig/controls.h"

void station_note_facts(Station *station, const ControlsDef *controls, Findings *findings);
// Things change during a sitting. These set `apparatus_changed`, for whoever stores it.
void station_note_onset(Station *station);                 // just after an onset frame was shown
void station_review(Station *station, Findings *findings); // between trials
