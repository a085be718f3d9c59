// What the parts of a review share.
#include "review/review.h"

size_t review_condition_at_level(const Protocol *protocol, size_t condition, size_t factor,
                                 size_t level) {
    size_t stride = 1; // the last factor changes fastest
    for (size_t i = factor + 1; i < protocol->factor_count; i++)
        stride *= protocol->factors[i].level_count;
    size_t own = condition / stride % protocol->factors[factor].level_count;
    return condition - own * stride + level * stride;
}

void review_warn_at(Findings *findings, const Protocol *protocol, const Json *place,
                    const char *advice) {
    Error located;
    error_format_at(&located, place ? place->file : protocol->source->file, place ? place->line : 0,
                    "%s", advice);
    findings_warning(findings, "%s", located.message);
}
