// A simulated subject, after Markkula (2021): looming, weakened by low contrast and mixed with
// noise, builds up in one accumulator for each answer. Each is floored at 0 and fires at 1.
#pragma once

#include "base/random.h"
#include "task/direction.h"
#include "world/stage.h"

typedef struct {
    double gain;          // evidence per radian of growth, at very high contrast
    double half_contrast; // the contrast at the eye that halves the gain
    double noise;         // the SD of the evidence that noise adds in a second
    double delay_s;       // from deciding to the key going down
    double lapse;         // the share of answers given on the wrong key
    double spread; // the SD, over subjects, of the logarithms of gain, half_contrast, delay_s
} Observer;

typedef struct {
    Direction direction; // DIRECTION_NONE when the trial times out
    double time_s;       // from the onset; negative when noise alone fired before it
} ObserverResponse;

// Fitted to the original study's mean times, on clear-vs-fog.
Observer observer_default(void);
bool observer_set(Observer *observer, const char *assignment, Error *error); // NAME=VALUE
void observer_describe(const Observer *observer, Buffer *out);
// One subject, drawn from the population that `typical` describes.
Observer observer_draw(const Observer *typical, Random *random);

// Pass one stream for the whole session, so that a repeated trial meets new noise.
ObserverResponse observer_respond(const Observer *observer, const Stage *stage, Random *random);
