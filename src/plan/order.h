// Orders of blocks and of trials.
#pragma once

#include "base/random.h"
#include "plan/design.h"

// Williams's square, in which each of `size` things comes equally often in each place and straight
// after each other one. An odd size needs its mirror image too.
int latin_square_rows(int size);
int latin_square_at(int size, int row, int column);

// The latest trials that had the same right answer.
typedef struct {
    Direction direction;
    int length;
} Streak;

// Whether this many trials of each direction can follow `streak` with at most `limit` in a row.
bool order_is_possible(const size_t counts[DIRECTION_COUNT], Streak streak, int limit);
// Shuffles trials so that they keep to the limit, where 0 is none. A streak from before a break is
// forgotten only when the trials could not follow it.
void order_trials(Trial *trials, size_t count, Streak *streak, int limit, Random *random);
