#include "task/detect/detect.h"

#include "task/change.h"

static const double TYPICAL_RT_S = 2; // between Lamble's drivers at 20 m and at 40 m

static int right_answer(const Params *params) {
    return direction_of(params) == DIRECTION_NONE ? ANSWER_CATCH : 1;
}

static double typical_rt_s(const Params *params) {
    return right_answer(params) == ANSWER_CATCH ? INFINITY : TYPICAL_RT_S;
}

static void act(Showing *showing, const Action *action) {
    if (action->kind == ACTION_PRESS) change_score(showing, action, true);
}

static Action simulate(Actor *actor, const Showing *showing) {
    if (actor->done) return ACTION_NONE;
    ObserverResponse seen = observer_respond(actor->observer, &showing->stages[0],
                                             showing->trial.params.timeout_s, false, actor->noise);
    if (seen.direction == DIRECTION_NONE) return ACTION_NONE;
    return (Action){ACTION_PRESS, .time_s = seen.time_s};
}

static bool pressing_always_wins(Review *review) {
    return !protocol_has_catch_trials(review->protocol) &&
           right_answer(&review->condition.typical) != ANSWER_CATCH &&
           ADVISE(review, "there are no catch trials, so a subject who presses without seeing "
                          "anything is never wrong. Add \"catch_share\": 0.2.");
}

static bool gap_changes_before_the_onset(Review *review) {
    const Params *params = &review->stage.params;
    return params->own_speed_mph != params->plow_speed_mph &&
           ADVISE(review,
                  "with the subject at another speed, the gap changes from the first frame, so "
                  "\"any change\" is there before the onset. Say in the instructions what counts.");
}

static const Trap TRAPS[] = {
    CHANGE_TRAPS,
    {pressing_always_wins, .param = PARAM_COUNT},
    {gap_changes_before_the_onset, .param = PARAM_AT(own_speed_mph)},
    {0},
};

const Task TASK_DETECT = {
    .form =
        {
            .name = "detect",
            .sentence = "Presses once on seeing any change.",
            .roles = {{"respond", .key = "space", .response = "seen"}},
            .unused_keys = WORD_LIST("counterbalance_keys"),
            .gives_feedback = true,
            .guess_rate = 0.02, // a false alarm; as rare as a lapse
            .phrases =
                {
                    [PHRASE_INSTRUCTIONS] =
                        ("# Instructions\n"
                         "You are driving behind another vehicle. After a moment its speed will "
                         "change.\n\n"
                         "Press {respond} as soon as you see it coming closer or pulling away.\n\n"
                         "Be quick, but do not guess."),
                    [PHRASE_PRACTICE_AGAIN] =
                        ("# Practice\nLet us practise a little more.\n\n"
                         "Press {respond} only when you see the speed change."),
                },
            .catch_sentence = "Sometimes its speed does not change: then press nothing.",
        },
    .right_answer = right_answer,
    .answer_names = {"catch", "change"},
    .lay_out = change_lay_out,
    .traps = TRAPS,
    .typical_rt_s = typical_rt_s,
    .act = act,
    .simulate = simulate,
};
