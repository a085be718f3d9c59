#include "protocol/exclusion.h"

#include <math.h>

#include "protocol/sections.h"

const char *const EXCLUSION_RULE_NAMES[] = {"min_accuracy", "max_early_share", "max_false_alarms",
                                            "max_dropped_share", NULL};

static bool read_share(const Json *value, const char *name, double *share, Error *error) {
    if (!json_number(value, -INFINITY, INFINITY, share, error)) return false;
    return !value || (*share >= 0 && *share <= 1) ||
           JSON_FAIL(error, value, "%s is a share from 0 to 1, such as 0.2 for 20%%, and not %g.",
                     name, *share);
}

bool exclusion_read(Protocol *protocol, Error *error) {
    const Json *object = json_member(protocol->source, "exclude");
    if (object && !json_only_keys(object, EXCLUSION_RULE_NAMES, error)) return false;
    for (ExclusionRule rule = 0; rule < EXCLUSION_RULE_COUNT; rule++) {
        const char *name = EXCLUSION_RULE_NAMES[rule];
        protocol->exclude[rule] = NAN;
        if (!read_share(json_member(object, name), name, &protocol->exclude[rule], error))
            return false;
    }
    return true;
}
