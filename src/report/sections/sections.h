// The sections that any task's chapter may have. One with nothing to say adds nothing.
#pragma once

#include "protocol/settings.h"
#include "report/sections/comparison_view.h"
#include "report/tasks/report_task.h"

// Decides which differences are findings, and adds the cautions that hold for any task.
void headlines_decide(Chapter *chapter);
void cautions_gather(Chapter *chapter);
void caution_of_lamps(Chapter *chapter); // one of those
// For a task that leaves out the trials that timed out.
void caution_of_unanswered(Chapter *chapter);

void section_summary(const Chapter *chapter);
void section_blocks(const Chapter *chapter);
void section_other_factors(const Chapter *chapter);
void section_subjects(const Chapter *chapter);
void section_quality(const Chapter *chapter);
void section_parameters(const Chapter *chapter);
void section_methods(const Chapter *chapter);

// Of a study with adaptive tracks:
const Comparison *tracks_compare_thresholds(Chapter *chapter); // with cautions about them
void section_tracks(const Chapter *chapter, const Comparison *thresholds);
const char *tracks_text(const Chapter *chapter); // how they ran, in a few sentences
void tracks_add_headline(Chapter *chapter, const Comparison *thresholds);
void tracks_warn_of_unlike_levels(const Chapter *chapter);

// Paragraphs on how the conditions were made:
void note_reference(const Chapter *chapter);
void note_pooling(const Chapter *chapter);

// The values that a parameter took: "45 to 55 m", "day or dusk".
const char *parameter_text(const Chapter *chapter, const char *parameter);
// The same, and how they were drawn: "45 to 55 m (drawn uniformly)".
const char *parameter_drawn_text(const Chapter *chapter, const char *parameter);
// Some values of a parameter, in the unit that the protocol gives it in.
const char *parameter_numbers_text(const Chapter *chapter, const char *parameter, Shown numbers);
// What one of the researcher's bundles set: "visibility 120 m". Empty if it was never shown.
const char *bundle_text(const Chapter *chapter, size_t factor, size_t level);
// What the protocol gives a parameter: "own speed 60 km/h".
const char *setting_text(const Chapter *chapter, const Setting *setting);
// What subjects pressed for one of the task's roles: "“a”", or "“a” or “w”".
const char *keys_text(const Chapter *chapter, size_t role);
// "the plow".
const char *vehicle_text(const Chapter *chapter);
// "The subject followed a snowplow at 45 mph on the road “straight”, at a gap of 50 m. "
void describe_following(const Chapter *chapter, Buffer *text);
// "fewer than 75% right answers or more than 10% early responses". Empty without rules.
const char *exclusion_rules_text(const Chapter *chapter);
