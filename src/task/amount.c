#include "task/amount.h"

#include "protocol/adaptive.h"

bool amount_prove_scene_ends(const Protocol *protocol, const Recipe *recipe, size_t *blamed,
                             Error *error) {
    *blamed = PARAM_AT(visible_s);
    return recipe->settings[PARAM_AT(visible_s)].is_number ||
           FAIL(error, ERROR_INPUT,
                "the task %s asks its question after the scene, so visible_s must be a time, such "
                "as 1.",
                protocol->task.form->name);
}

bool feedback_teaches(Review *review) {
    const Protocol *protocol = review->protocol;
    if (!protocol->task.feedback) return false;
    if (!protocol->practice)
        return ADVISE(review, "feedback comes only in practice, and there is none. Add "
                              "\"practice\": 8, or remove feedback.");
    return ADVISE(review, "feedback teaches the answer, and can train away the very bias that the "
                          "study measures. Unless that is meant, leave it out.");
}

bool judged_amount_never_varies(Review *review) {
    const Protocol *protocol = review->protocol;
    const Setting *of = &protocol->task.of;
    if (!of->info || (protocol->adaptive && protocol->adaptive->param == of->info)) return false;
    size_t param = param_index(of->info);
    return review->recipe.settings[param].is_number && review_never_varies(review, param) &&
           ADVISE(review,
                  "%s is the same in every trial, so no curve can be fitted to the answers. Make "
                  "it a factor with several levels.",
                  setting_name(of));
}
