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
    double spread; // the SD, over subjects, of the logarithms of gain, half_contrast, delay_s; bias
                   // has half
    double threshold_rad_s; // looming under this gives no evidence
    // In judging an amount:
    double exponent; // of Stevens's power law
    double weber;    // the SD of the logarithm of a judgement
    double bias;     // multiplies every estimate
    double haze;     // the share by which a total loss of contrast moves a judgement
} Observer;

typedef struct {
    Direction direction; // DIRECTION_NONE when the trial times out
    double time_s;       // from the onset; negative when noise alone fired before it
} ObserverResponse;

// Fitted to the original study's mean times, on clear-vs-fog.
Observer observer_default(void);
bool observer_set(Observer *observer, const char *assignment,
                  Error *error); // NAME=VALUE, or preset=NAME
void observer_describe(const Observer *observer, Buffer *out);
// One subject, drawn from the population that `typical` describes.
Observer observer_draw(const Observer *typical, Random *random);

// Pass one stream for the whole session, so that a repeated trial meets new noise. One who
// `must_choose` answers by the evidence so far when the scene goes blank.
ObserverResponse observer_respond(const Observer *observer, const Stage *stage, double timeout_s,
                                  bool must_choose, Random *random);

// These three have the usual forms, with values that are fitted to nothing.
// An estimate of `truth`, which errs toward `anchor`.
double observer_estimate(const Observer *observer, double truth, double anchor, Random *random);
bool observer_compare(const Observer *observer, double a, double b, Random *random); // is a more?
// Multiplies what it sees of a parameter: in thick air a gap looks longer, and all else less.
double observer_haze_factor(const Observer *observer, const Stage *stage, size_t param);
