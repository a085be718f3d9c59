// Rules, fixed in advance, by which the report leaves a subject out.
#pragma once

typedef enum {
    EXCLUDE_MIN_ACCURACY,
    EXCLUDE_MAX_EARLY_SHARE,
    EXCLUDE_MAX_FALSE_ALARMS,
    EXCLUDE_MAX_DROPPED_SHARE,
    EXCLUSION_RULE_COUNT,
} ExclusionRule;

extern const char *const EXCLUSION_RULE_NAMES[]; // NULL-ended
