#include "task/judge/judge.h"

#include "task/change.h"
#include "task/judge/traps.h"

enum { ROLE_APPROACH, ROLE_WITHDRAW };

static const double TYPICAL_RT_S = 2.3; // about the original study's

static int right_answer(const Params *params) {
    return (int)direction_of(params);
}

static double typical_rt_s(const Params *params) {
    return direction_of(params) == DIRECTION_NONE ? INFINITY : TYPICAL_RT_S;
}

static void act(Showing *showing, const Action *action) {
    if (action->kind != ACTION_PRESS) return;
    Direction said = action->role == ROLE_APPROACH ? DIRECTION_APPROACH : DIRECTION_WITHDRAW;
    change_score(showing, action, said == showing->record.direction);
}

#define BE_QUICK "Be quick, but do not guess."
#define INSTRUCTIONS(vehicle, advice)                                                              \
    "# Instructions\n"                                                                             \
    "You are driving behind " vehicle ". After a moment it will slow down or speed up.\n\n"        \
    "Press {approach} as soon as you see it coming closer.\n"                                      \
    "Press {withdraw} as soon as you see it pulling away.\n\n" advice

// Once a scene has gone there is nothing to wait for, unless nothing may be the answer.
static const char *instruct(Protocol *protocol, const char *usual) {
    (void)usual;
    bool forced =
        protocol_ever_sets(protocol, PARAM_AT(visible_s)) && !protocol_has_catch_trials(protocol);
    return arena_printf(
        &protocol->arena, INSTRUCTIONS("%s", "%s"),
        protocol_ever_sets(protocol, PARAM_AT(vehicle)) ? "another vehicle" : "a snowplow",
        forced ? "The scene soon goes blank. Answer even then, and guess if you must." : BE_QUICK);
}

static Action simulate(Actor *actor, const Showing *showing) {
    if (actor->done) return ACTION_NONE;
    ObserverResponse seen =
        observer_respond(actor->observer, &showing->stages[0], showing->trial.params.timeout_s,
                         !protocol_has_catch_trials(showing->def.protocol), actor->noise);
    if (seen.direction == DIRECTION_NONE) return ACTION_NONE;
    return (Action){ACTION_PRESS, seen.time_s,
                    .role = seen.direction == DIRECTION_APPROACH ? ROLE_APPROACH : ROLE_WITHDRAW};
}

const Task TASK_JUDGE = {
    .form =
        {
            .name = "judge",
            .sentence = "Says whether the plow approaches or withdraws. This is the default.",
            .roles = {{"approach", .key = "a", .response = "approach"},
                      {"withdraw", .key = "w", .response = "withdraw"}},
            .gives_feedback = true,
            .guess_rate = 0.5,
            .phrases =
                {
                    [PHRASE_INSTRUCTIONS] = (INSTRUCTIONS("a snowplow", BE_QUICK)),
                    [PHRASE_PRACTICE_AGAIN] =
                        ("# Practice\nLet us practise a little more.\n\n"
                         "{approach}: coming closer\n{withdraw}: pulling away"),
                },
            .catch_sentence = "Sometimes its speed does not change: then press nothing.",
            .instruct = instruct,
        },
    .right_answer = right_answer,
    .answer_names = {"catch", "approach", "withdrawal"},
    .lay_out = change_lay_out,
    .traps = JUDGE_TRAPS,
    .typical_rt_s = typical_rt_s,
    .act = act,
    .simulate = simulate,
};
