// What the tasks share in which the subject judges how much there is of something.
#pragma once

#include "task/task.h"

// These have no use without a right answer.
#define AMOUNT_UNUSED_KEYS "catch_share", "max_same_answer", "adaptive", "practice_accuracy"

// Refuses a scene that would never end, before a question that comes after it.
bool amount_prove_scene_ends(const Protocol *protocol, const Recipe *recipe, size_t *blamed,
                             Error *error);

bool feedback_teaches(Review *review);
// Of a task's `of`:
bool judged_amount_never_varies(Review *review);

// clang-format off
#define AMOUNT_TRAPS {feedback_teaches, .param = TRAP_AT_TASK}
// clang-format on
