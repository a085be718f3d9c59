#include "task/change.h"

#include "world/weather/air.h"

// A bend sharper than 1 km shows enough of the truck's side to rival a small approach.
static const double TELLING_CURVATURE_PER_M = 0.001;

void change_lay_out(Timeline *timeline, const Protocol *protocol, const Trial *trial) {
    (void)protocol;
    timeline_add_drive(timeline, &trial->params, false);
}

void change_score(Showing *showing, const Action *press, bool fits) {
    Outcome outcome = fits ? OUTCOME_CORRECT : OUTCOME_WRONG;
    if (showing->record.direction == DIRECTION_NONE) outcome = OUTCOME_FALSE_ALARM;
    if (!showing_note_response(showing, press)) outcome = OUTCOME_EARLY;
    showing_end(showing, outcome, press->time_s);
}

bool brake_lamps_tell(Review *review) {
    return review_has_lamp(review, true) &&
           direction_of(&review->condition.closest) == DIRECTION_APPROACH &&
           ADVISE(review,
                  "brake lamps light only when the plow slows, which gives the answer away. "
                  "Unless that is the question, use lights without \"when\": \"braking\".");
}

bool plume_tells(Review *review) {
    return review->stage.params.plume_reacts && review->stage.params.plume > 0 &&
           ADVISE(review, "with plume_reacts the snow cloud follows the speed change, which can "
                          "give the answer away. Unless that is the question, leave it out.");
}

bool gap_is_fixed(Review *review) {
    double gap_m = review->stage.params.gap_m;
    return review_never_varies(review, PARAM_AT(gap_m)) &&
           ADVISE(review,
                  "with a fixed gap_m subjects can judge the plow's size in place of its motion. "
                  "Draw it, as in {\"uniform\": [%.0f, %.0f]}.",
                  gap_m, fmin(gap_m * 1.2, param_at(PARAM_AT(gap_m))->high));
}

bool onset_is_fixed(Review *review) {
    return review_never_varies(review, PARAM_AT(foreperiod_s)) &&
           ADVISE(review,
                  "with a fixed foreperiod_s subjects can anticipate the onset. Draw it, as in "
                  "{\"exponential\": [1.5, 3, 8]}.");
}

bool fog_darkens(Review *review) {
    const Params *params = &review->stage.params;
    return params->contrast_at != CONTRAST_AT_EYE_HELD &&
           air_transmittance(params->gap_m, params->visibility_m) < 0.5 &&
           ADVISE(review, "In thick air an approaching plow gains contrast faster than it grows.\n"
                          "  \"contrast_at\": \"eye-held\" removes that cue.");
}

bool bends_widen(Review *review) {
    return !road_is_bare(review->stage.road) &&
           review->stage.params.curvature_limit_per_m > TELLING_CURVATURE_PER_M &&
           !review->recipe.settings[PARAM_AT(start_m)].is_number &&
           ADVISE(review, "A bend shows the truck's side, which widens it as an approach does.\n"
                          "  \"curvature_limit_per_m\": 0.001 keeps trials to gentle ones.");
}
