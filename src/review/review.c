#include "review/review.h"

#include "review/pages.h"

bool review_design(const Design *design, Findings *findings, Error *error) {
    if (!review_pages(design_protocol(design), error) || !review_summary(design, findings, error))
        return false;
    review_lamps(design, findings);
    review_flashes(design, findings);
    review_cues(design, findings);
    review_traps(design, findings);
    review_stances(design, findings);
    review_idle_parameters(design, findings);
    review_ethics(design_protocol(design), findings);
    return true;
}
