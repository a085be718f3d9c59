#include "task/contact/contact.h"

#include "task/amount.h"

// People's times scatter widely, so a timeout nearer the truth than this cuts off the late ones.
static const double TIMEOUT_MARGIN = 1.5;
// The simulated subject is right on average at this time. People are early at longer ones.
static const double UNBIASED_S = 1;

// Until the vehicle's rear face would reach the eye.
static double contact_s(const Params *params, uint32_t seed) {
    MotionScript script = script_of(params, seed);
    return script_time_at_gap_s(&script, 0);
}

static double typical_rt_s(const Params *params) {
    return contact_s(params, 0);
}

static void lay_out(Timeline *timeline, const Protocol *protocol, const Trial *trial) {
    (void)protocol;
    timeline_add_drive(timeline, &trial->params, true);
}

// The draws that put contact latest: the widest gap, closed most slowly.
static double latest_contact_s(const Recipe *recipe) {
    Params params = recipe_farthest(recipe);
    const Setting *own = &recipe->settings[PARAM_AT(own_speed_mph)];
    if (own->is_number) params.own_speed_mph = own->draw.low;
    return contact_s(&params, 0);
}

static bool prove(const Protocol *protocol, const Recipe *recipe, size_t *blamed, Error *error) {
    (void)protocol;
    double latest_s = latest_contact_s(recipe);
    double timeout_s = recipe->settings[PARAM_AT(timeout_s)].draw.low;
    *blamed = isinf(latest_s) ? PARAM_AT(own_speed_mph) : PARAM_AT(timeout_s);
    if (isinf(latest_s))
        return FAIL(error, ERROR_INPUT,
                    "the subject would never reach the vehicle. The task contact needs an "
                    "own_speed_mph above plow_speed_mph, which is %g.",
                    recipe->settings[PARAM_AT(plow_speed_mph)].draw.high);
    return latest_s < timeout_s ||
           FAIL(
               error, ERROR_INPUT,
               "the vehicle would arrive %.1f s after it vanishes, but the trial gives up after %g "
               "s. Raise timeout_s to %g, or lower gap_m.",
               latest_s, timeout_s, ceil(2 * latest_s));
}

static bool staged(Showing *showing, Error *error) {
    (void)error;
    double truth_s = script_time_at_gap_s(&showing->stages[0].trajectory.script, 0);
    showing->record.contact_s = isfinite(truth_s) ? truth_s : NAN; // the pilot may never close in
    return true;
}

static void act(Showing *showing, const Action *action) {
    if (action->kind != ACTION_PRESS) return;
    TrialRecord *record = &showing->record;
    bool in_time = showing_note_response(showing, action);
    if (in_time) record->contact_error_s = record->rt_ms / 1000 - record->contact_s;
    showing_end(showing, in_time ? OUTCOME_ANSWERED : OUTCOME_EARLY, action->time_s);
}

static void tell_truth(const Showing *showing, PhraseBlanks *blanks) {
    blanks->answer = round(showing->record.rt_ms / 100) / 10;
    blanks->truth = round(showing->record.contact_s * 10) / 10;
}

static Action simulate(Actor *actor, const Showing *showing) {
    if (actor->done) return ACTION_NONE;
    double felt_s =
        observer_estimate(actor->observer, showing->record.contact_s, UNBIASED_S, actor->noise);
    felt_s *= observer_haze_factor(actor->observer, &showing->stages[0], PARAM_AT(gap_m));
    return (Action){ACTION_PRESS, .time_s = felt_s};
}

static bool timeout_cuts_off_late_presses(Review *review) {
    double latest_s = latest_contact_s(&review->recipe);
    return review->recipe.settings[PARAM_AT(timeout_s)].draw.low < TIMEOUT_MARGIN * latest_s &&
           ADVISE(review,
                  "the vehicle arrives as late as %.1f s, so the timeout cuts off late presses and "
                  "subjects will seem early. Raise timeout_s to %g.",
                  latest_s, ceil(2 * latest_s));
}

static bool change_is_unseen(Review *review) {
    return direction_of(&review->condition.typical) != DIRECTION_NONE &&
           ADVISE(review,
                  "the vehicle's speed changes only after it has vanished, which moves the truth "
                  "where nobody can see it. Use own_speed_mph alone.");
}

static bool size_tells_the_time(Review *review) {
    return review_never_varies(review, PARAM_AT(own_speed_mph)) &&
           review_never_varies(review, PARAM_AT(plow_speed_mph)) &&
           ADVISE(review,
                  "the gap always closes at one speed, so the vehicle's last size alone tells the "
                  "time. Give own_speed_mph several levels.");
}

static bool vanishing_is_fixed(Review *review) {
    return review_never_varies(review, PARAM_AT(foreperiod_s)) &&
           ADVISE(review,
                  "with a fixed foreperiod_s subjects can count from the trial's start. Draw it, "
                  "as in {\"uniform\": [2, 3]}.");
}

static const Trap TRAPS[] = {
    AMOUNT_TRAPS,
    {timeout_cuts_off_late_presses, .param = PARAM_AT(timeout_s)},
    {change_is_unseen, .param = PARAM_COUNT},
    {size_tells_the_time, .param = PARAM_AT(own_speed_mph)},
    {vanishing_is_fixed, .param = PARAM_AT(foreperiod_s)},
    {0},
};

const Task TASK_CONTACT = {
    .form =
        {
            .name = "contact",
            .sentence = "Watches the vehicle come closer until it vanishes at the onset, and "
                        "presses when it would have arrived.",
            .roles = {{"respond", .key = "space", .response = "arrived"}},
            .options = WORD_LIST("feedback"),
            .unused_keys = WORD_LIST(AMOUNT_UNUSED_KEYS, "counterbalance_keys"),
            .defaults = "{\"speed_delta_mph\": 0}",
            .phrases =
                {
                    [PHRASE_INSTRUCTIONS] =
                        ("# Instructions\n"
                         "You are catching up with a slower vehicle. After a moment it will "
                         "vanish.\n\n"
                         "Imagine that it is still there, and that you both keep your speed.\n\n"
                         "Press {respond} at the instant when you would have reached it."),
                    [PHRASE_PRACTICE] = ("# Practice\nFirst, some practice. After each trial you "
                                         "will be told the true time."),
                    [PHRASE_MAIN] = ("# Main trials\nNow the main trials begin. You will no longer "
                                     "be told the true time."),
                    [PHRASE_TOO_EARLY] = "Too early. Wait until the vehicle has vanished.",
                    [PHRASE_TRUTH] =
                        "You pressed after {answer} s. You would have reached it after {truth} s.",
                },
        },
    .lay_out = lay_out,
    .prove = prove,
    .traps = TRAPS,
    .typical_rt_s = typical_rt_s,
    .staged = staged,
    .act = act,
    .tell_truth = tell_truth,
    .simulate = simulate,
};
