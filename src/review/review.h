// What a researcher should hear about a design before running it.
#pragma once

#include "base/findings.h"
#include "plan/plan.h"
#include "task/traps.h"

// Every part below, in order. Facts are results under a topic, such as "Design" or "Duration".
// Warnings begin with their place in the protocol.
bool review_design(const Design *design, Findings *findings, Error *error);

// The factors, their ordering, the counts of trials and how long a session takes.
bool review_summary(const Design *design, Findings *findings, Error *error);
// The verdict of WCAG 2.3.1 on every condition at its closest gap.
void review_flashes(const Design *design, Findings *findings);
// Each light configuration's mean light on the screen, and a warning where clipping makes lamps
// that match in candela differ there.
void review_lamps(const Design *design, Findings *findings);
// Cues that are part of real driving, but that a researcher may want to remove.
void review_cues(const Design *design, Findings *findings);
// Warns of each stimulus trap that the design falls into, once.
void review_traps(const Design *design, Findings *findings);
// Warns of ethics that are still the starter's example.
void review_ethics(const Protocol *protocol, Findings *findings);
// What reading made of a road of the researcher's own, for commands that print no summary.
void review_own_roads(const Design *design, Findings *findings);
// Warns of a vehicle that may be upside down or on its side.
void review_stances(const Design *design, Findings *findings);
// Warns of each parameter that is set to no effect.
void review_idle_parameters(const Design *design, Findings *findings);

typedef struct {
    Condition condition;
    double size;          // at the eye
    double swamped_above; // by a surround that differs from the horizon by more than this
    bool from_zero;       // it is a level's own contrast, and not that between two levels
} ContrastStep;

// The step in contrast that the landscape is likeliest to swamp. False if the design has none, or
// veils the landscape wholly.
bool review_finest_contrast_step(const Design *design, ContrastStep *step);

// The condition that differs from this one only in having `level` of the factor.
size_t review_condition_at_level(const Protocol *protocol, size_t condition, size_t factor,
                                 size_t level);
// `place` is NULL for a default.
void review_warn_at(Findings *findings, const Protocol *protocol, const Json *place,
                    const char *advice);

// Calls `tell` once for each of the warnings, or of the cues, that some condition falls in.
typedef void (*TrapSink)(void *context, const Review *review, const Trap *trap);
void review_find_traps(const Design *design, bool cues, TrapSink tell, void *context);
