// The doctor's checks. A new one is a function here and a row in doctor.c.
#pragma once

#include "rig/doctor/doctor.h"
#include "rig/rig.h"

// What the checks share. Earlier ones fill it in for later ones.
typedef struct {
    const DoctorDef *def;
    const Study *study;
    Findings *findings;
    Rig rig;
    Window *window; // offscreen where there is no display; NULL when that failed too
    bool on_screen;
    double drawing_s; // that the display allows a frame
    Error *error;     // why there is no window
} Doctor;

void check_calibration(Doctor *doctor);
void check_results(Doctor *doctor);
void check_priority(Doctor *doctor);
void check_markers(Doctor *doctor);
void check_display(Doctor *doctor); // opens the window
void check_sync(Doctor *doctor);
void check_input(Doctor *doctor);
void check_drawing(Doctor *doctor);
void check_picture(Doctor *doctor);
