// A configuration of rear lamps.
#pragma once

#include "base/color.h"
#include "base/json.h"
#include "base/limits.h"

enum { FLASH_STEP_LIMIT = 32 };

typedef enum { FLASH_STEADY, FLASH_SQUARE, FLASH_SINE } FlashShape;

// A square flash is always held as its pattern, so `hz` and `duty` make two steps.
typedef struct {
    FlashShape shape;
    double period_s;
    double phase; // in cycles, added to the trial's flash_phase
    double low;   // the level between flashes, 0-1
    int step_count;
    double steps_s[FLASH_STEP_LIMIT]; // on, off, on, off...
} Flash;

typedef enum {
    SOURCE_POINT,       // the same candela every way
    SOURCE_SPOT,        // a beam of beam_deg, full width at half its peak
    SOURCE_DIRECTIONAL, // a flat panel: candela falls with the cosine of the angle from its aim
    SOURCE_BEACON,      // a spot that turns at rotate_hz
} LampSource;

typedef struct {
    double right_m, up_m; // on the rear face, from the centre line and the road
    double width_m, height_m;
    Color color;    // scaled to a luminance of 1
    double candela; // while lit, along its aim
    Flash flash;
    bool only_when_braking;
    LampSource source;
    double beam_deg, rotate_hz;
    double aim_right_deg, aim_up_deg; // from straight back
} Lamp;

typedef struct {
    size_t count;
    Lamp lamps[LIMIT_LAMPS];
} Lights;

bool lights_from_json(const Json *object, Lights *lights, Error *error);
// `value` is Params.lights.
bool lights_load(FileSet *files, const char *value, Lights *lights, Error *error);
