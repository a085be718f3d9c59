// The sections of one cohort's chapter of the report. One with nothing to say adds nothing.
#pragma once

#include "analysis/comparison.h"
#include "analysis/wording.h"

typedef struct {
    Page *page;
    Arena *arena;
    const Dataset *dataset;
    const Cohort *cohort;
    const Layout *layout;
    const Breakdown *conditions;
    Comparison closed, time, accuracy; // over the conditions
} Chapter;

void section_summary(const Chapter *chapter);
void section_distance_closed(const Chapter *chapter);
void section_reaction_time(const Chapter *chapter);
void section_accuracy(const Chapter *chapter);
void section_distributions(const Chapter *chapter);
void section_other_factors(const Chapter *chapter);
void section_tracks(const Chapter *chapter);
void section_psychometric(const Chapter *chapter);
void section_looming(const Chapter *chapter);
void section_subjects(const Chapter *chapter);
void section_quality(const Chapter *chapter);
void section_parameters(const Chapter *chapter);
void section_methods(const Chapter *chapter);

// How many of the cohort's sessions each holds for, in any sitting.
typedef struct {
    size_t unfinished, unsynced, uncalibrated, resumed;
} SessionFaults;

SessionFaults session_faults(const Cohort *cohort);
// The values that a parameter took: "45 to 55 m", "day or dusk".
const char *shown_text(const Chapter *chapter, const char *parameter);
const char *number_range_text(Arena *arena, const Shown *shown, const char *unit);
// How the adaptive tracks ran, in a few sentences.
const char *tracks_text(const Chapter *chapter);
// "subject" or "simulated subject", ready for wording_count.
const char *subject_noun(const Cohort *cohort);
