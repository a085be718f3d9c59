#include "plan/order.h"

#include <string.h>

#include "base/memory.h"

int latin_square_rows(int size) {
    return size > 1 && size % 2 ? 2 * size : size;
}

// The first row is 0, 1, n-1, 2, n-2..., and each later one adds 1.
int latin_square_at(int size, int row, int column) {
    if (row >= size) column = size - 1 - column;
    int first = column % 2 ? (column + 1) / 2 : size - column / 2;
    return (first + row) % size;
}

// The other trials cut one direction's into at most one more stretch than there are of them.
bool order_is_possible(const size_t counts[DIRECTION_COUNT], Streak streak, int limit) {
    size_t total = counts[0] + counts[1] + counts[2];
    for (Direction direction = 0; (int)direction < DIRECTION_COUNT; direction++) {
        size_t begun = direction == streak.direction ? (size_t)streak.length : 0;
        if (counts[direction] + begun > (size_t)limit * (total - counts[direction] + 1))
            return false;
    }
    return true;
}

static Streak extended(Streak streak, Direction direction) {
    return (Streak){direction, direction == streak.direction ? streak.length + 1 : 1};
}

// Each trial that leaves the rest possible is equally likely to come next.
static Direction pick_direction(size_t left[DIRECTION_COUNT], Streak streak, int limit,
                                Random *random) {
    size_t weights[DIRECTION_COUNT] = {0}, total = 0;
    for (Direction direction = 0; (int)direction < DIRECTION_COUNT; direction++) {
        if (!left[direction]) continue;
        Streak next = extended(streak, direction);
        left[direction]--;
        bool allowed = next.length <= limit && order_is_possible(left, next, limit);
        left[direction]++;
        total += weights[direction] = allowed ? left[direction] : 0;
    }
    size_t ticket = random_below(random, total);
    if (ticket < weights[0]) return 0;
    return ticket < weights[0] + weights[1] ? 1 : 2;
}

static Direction direction_of_trial(const Trial *trial) {
    return direction_of_change(trial->params.speed_delta_mph);
}

void order_trials(Trial *trials, size_t count, Streak *streak, int limit, Random *random) {
    random_shuffle(random, trials, count, sizeof *trials);
    if (!limit || !count) return;
    size_t left[DIRECTION_COUNT] = {0}, next[DIRECTION_COUNT] = {0};
    for (size_t i = 0; i < count; i++) left[direction_of_trial(&trials[i])]++;
    if (!order_is_possible(left, *streak, limit)) *streak = (Streak){0};
    // design_create proved the blocks possible, but a short practice can be lopsided.
    while (!order_is_possible(left, *streak, limit)) limit++;
    Trial *shuffled = NEW(Trial, count);
    memcpy(shuffled, trials, count * sizeof *trials);
    for (size_t i = 0; i < count; i++) {
        Direction direction = pick_direction(left, *streak, limit, random);
        while (direction_of_trial(&shuffled[next[direction]]) != direction) next[direction]++;
        trials[i] = shuffled[next[direction]++];
        left[direction]--;
        *streak = extended(*streak, direction);
    }
    free(shuffled);
}
