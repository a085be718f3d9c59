// The calibration of a screen and a seat, and the controls that are used there.
#pragma once

#include "base/findings.h"
#include "rig/learned.h"
#include "rig/monitors.h"
#include "rig/photometry.h"

typedef struct {
    double screen_width_cm, distance_cm;
    bool geometry_measured, luminance_measured; // calibrated is both
    double white_cd_m2;                         // NAN unless measured
    Readings readings;
    DisplayCurves curves;
    Monitor geometry_monitor, luminance_monitor; // what each was measured on
    LearnedControls controls;
    char *json; // the calibration as it is saved; NULL for the assumed rig
} Rig;

enum { RIG_SMALLEST_CM = 10, RIG_LARGEST_CM = 2000 };

// From the `named` file, else the file that calibrate saved, else sRGB at a typical desk.
bool rig_open(Rig *rig, const char *named, Error *error);
bool rig_open_to_change(Rig *rig, const char *named, Error *error); // which need not exist yet
bool rig_parse(Rig *rig, const char *json, Error *error);           // NULL gives the assumed rig
void rig_close(Rig *rig);
// The horizontal angle of a picture `picture_px` wide on a screen `screen_px` wide.
double rig_fov_deg(const Rig *rig, int picture_px, int screen_px);
// An earlier version saved readings that are now refused. Its rig still opens.
void rig_warn_if_implausible(const Rig *rig, Findings *findings);

// `named`, else rig.json in the user's settings. Release it with free().
char *rig_path(const char *named);
void rig_set_readings(Rig *rig, const Readings *readings); // which passed readings_check
bool rig_save(const Rig *rig, const char *path, Error *error);
