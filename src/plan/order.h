// Orders of blocks and of trials.
#pragma once

#include "base/random.h"
#include "task/task.h"

// Williams's square, in which each of `size` things comes equally often in each place and straight
// after each other one. An odd size needs its mirror image too.
int latin_square_rows(int size);
int latin_square_at(int size, int row, int column);

// The latest trials that had the same right answer.
typedef struct {
    int answer;
    int length;
} AnswerRun;

// Whether this many trials of each answer can follow `run` with at most `limit` in a row.
bool order_is_possible(const size_t counts[ANSWER_LIMIT], AnswerRun run, int limit);
// Shuffles trials so that they keep to max_same_answer. A run from before a break is
// forgotten only when the trials could not follow it.
void order_trials(const Protocol *protocol, Trial *trials, size_t count, AnswerRun *run,
                  Random *random);
