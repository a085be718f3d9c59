// What a trial shows, part by part. Times count from the onset, which is where reaction times count
// from and the photodiode's patch turns white.
#pragma once

#include "protocol/params.h"

enum { TIMELINE_PART_LIMIT = 6 };

typedef enum { PART_BLANK, PART_SCENE, PART_QUESTION } PartKind;

typedef struct {
    PartKind kind;
    size_t stage;        // whose scene is shown, or whose horizon colours the field
    bool vehicle_hidden; // in a scene
    bool own_clock;      // the scene's time counts from the part's beginning, not from the onset
    double flicker_s;    // the vehicle is there, and then gone, for this long each; 0 is no flicker
    double begin_s;      // set by timeline_add
} TrialPart;

// Starts as {.frame_s = ...}. The last part lasts until the trial ends.
typedef struct {
    double frame_s; // each part lasts a whole number of these; 0 with no display
    size_t count;
    TrialPart parts[TIMELINE_PART_LIMIT];
    double end_s;
} Timeline;

void timeline_add(Timeline *timeline, TrialPart part, double lasts_s);
// The part that is added next begins at the onset.
void timeline_mark_onset(Timeline *timeline);
// Ends the timeline with a scene that lasts for visible_s, and a blank after it.
void timeline_add_scene(Timeline *timeline, TrialPart scene, const Params *params);
// The foreperiod, then the onset, then the scene for visible_s. Most tasks show just this.
void timeline_add_drive(Timeline *timeline, const Params *params, bool vehicle_vanishes);

const TrialPart *timeline_part_at(const Timeline *timeline, double time_s);
double timeline_lead_s(const Timeline *timeline); // from the first frame to the onset
// The latest time of its own that any scene reaches before the timeout, or that any vehicle does.
double timeline_last_scene_s(const Timeline *timeline, double timeout_s, bool with_vehicle);
