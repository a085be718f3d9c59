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

// The other trials cut one answer's into at most one more stretch than there are of them.
bool order_is_possible(const size_t counts[ANSWER_LIMIT], AnswerRun run, int limit) {
    size_t total = counts[0] + counts[1] + counts[2];
    for (int answer = 0; answer < ANSWER_LIMIT; answer++) {
        size_t begun = answer == run.answer ? (size_t)run.length : 0;
        if (counts[answer] + begun > (size_t)limit * (total - counts[answer] + 1)) return false;
    }
    return true;
}

static AnswerRun extended(AnswerRun run, int answer) {
    return (AnswerRun){answer, answer == run.answer ? run.length + 1 : 1};
}

// Each trial that leaves the rest possible is equally likely to come next.
static int pick_answer(size_t left[ANSWER_LIMIT], AnswerRun run, int limit, Random *random) {
    size_t weights[ANSWER_LIMIT] = {0}, total = 0;
    for (int answer = 0; answer < ANSWER_LIMIT; answer++) {
        if (!left[answer]) continue;
        AnswerRun next = extended(run, answer);
        left[answer]--;
        bool allowed = next.length <= limit && order_is_possible(left, next, limit);
        left[answer]++;
        total += weights[answer] = allowed ? left[answer] : 0;
    }
    size_t ticket = random_below(random, total);
    if (ticket < weights[0]) return 0;
    return ticket < weights[0] + weights[1] ? 1 : 2;
}

void order_trials(const Protocol *protocol, Trial *trials, size_t count, AnswerRun *run,
                  Random *random) {
    random_shuffle(random, trials, count, sizeof *trials);
    int limit = protocol->max_same_answer;
    if (!limit || !count) return;
    size_t left[ANSWER_LIMIT] = {0}, next[ANSWER_LIMIT] = {0};
    for (size_t i = 0; i < count; i++) left[task_answer(protocol, &trials[i].params)]++;
    if (!order_is_possible(left, *run, limit)) *run = (AnswerRun){0};
    // design_create proved the blocks possible, but a short practice can be lopsided.
    while (!order_is_possible(left, *run, limit)) limit++;
    Trial *shuffled = NEW(Trial, count);
    memcpy(shuffled, trials, count * sizeof *trials);
    for (size_t i = 0; i < count; i++) {
        int answer = pick_answer(left, *run, limit, random);
        while (task_answer(protocol, &shuffled[next[answer]].params) != answer) next[answer]++;
        trials[i] = shuffled[next[answer]++];
        left[answer]--;
        *run = extended(*run, answer);
    }
    free(shuffled);
}
