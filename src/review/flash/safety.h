// WCAG 2.3.1 applied to the vehicle's lamps. A picture is safe at up to three flashes in any
// second, or while what flashes faster covers under 0.006 sr of any 10 degrees of the view.
#pragma once

#include "plan/plan.h"

#define FLASH_RATE_LIMIT_PER_S 3.0
#define FLASH_AREA_LIMIT_SR 0.006

typedef struct {
    double per_s;   // no part of the picture flashes more often in any second
    double area_sr; // of what flashes too fast, with bloom, halo and lit snow: an upper estimate
} FlashMeasure;

typedef struct {
    bool safe;
    double gap_m; // at which it was judged
    FlashMeasure general, red;
    bool flickers;     // the whole vehicle comes and goes
    bool driven;       // the subject chooses the gap
    bool farther_back; // than the closest gap
} FlashVerdict;

// Whether any lamp flashes or turns, so that subjects need the photosensitivity notice.
bool flash_safety_needs_notice(const Lights *lights);
// It takes some milliseconds when the lamps together flash more than three times a second.
FlashVerdict flash_safety_judge(const Stage *stage);
// A sentence with the figures, and for an unsafe verdict what to change.
void flash_safety_describe(Buffer *out, const FlashVerdict *verdict);
// WCAG 2.3.1's verdict at the worst gap and visibility that the condition can have.
FlashVerdict design_judge_flashes(const Design *design, const Condition *condition);
bool design_needs_flash_notice(const Design *design);      // for lamps, or for a task's flicker
double flash_verdict_area_sr(const FlashVerdict *verdict); // the larger of its two
