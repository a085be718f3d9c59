#include "app/check.h"

#include "review/review.h"

bool check_study(const StudyDef *def, Findings *findings, Error *error) {
    Study study;
    bool ok = study_open(&study, def, error) && review_design(study.design, findings, error);
    study_close(&study);
    return ok;
}
