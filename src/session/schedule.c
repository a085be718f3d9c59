#include "session/schedule.h"

#include "base/memory.h"
#include "base/random.h"

typedef struct {
    int attempts;
    int repeats; // in this round of practice, or in all for a main trial
    bool given_up;
} History;

struct Schedule {
    const Plan *plan;
    History *histories;
    size_t block_end; // the index in the plan after this block's last trial
    size_t *ring;     // the block's waiting trials; each is in it at most once
    size_t head, waiting;
    size_t block_scored, block_right;
    Boundary boundary;
    Random practice_order;
    Tally tally;
};

static void open_block(Schedule *schedule, size_t first, Boundary boundary) {
    const Plan *plan = schedule->plan;
    size_t end = first;
    while (end < plan->count && plan->trials[end].block == plan->trials[first].block) {
        schedule->histories[end].repeats = 0;
        schedule->histories[end].given_up = false;
        schedule->ring[end - first] = end;
        end++;
    }
    schedule->block_end = end;
    schedule->head = 0;
    schedule->waiting = end - first;
    schedule->block_scored = schedule->block_right = 0;
    schedule->boundary = boundary;
    if (first < plan->practice_count) schedule->tally.practice_rounds++;
}

Schedule *schedule_create(const Plan *plan) {
    Schedule *schedule = NEW(Schedule, 1);
    schedule->plan = plan;
    schedule->histories = NEW(History, plan->count);
    schedule->ring = NEW(size_t, plan->count);
    schedule->practice_order = random_stream(plan->seed, "practice rounds");
    schedule->tally.planned = plan->count - plan->practice_count;
    schedule->tally.block_count = plan->trials[plan->count - 1].block;
    open_block(schedule, 0, plan->practice_count ? BOUNDARY_PRACTICE : BOUNDARY_NONE);
    return schedule;
}

void schedule_destroy(Schedule *schedule) {
    if (!schedule) return;
    free(schedule->histories);
    free(schedule->ring);
    free(schedule);
}

const Trial *schedule_trial(const Schedule *schedule) {
    return schedule->waiting ? &schedule->plan->trials[schedule->ring[schedule->head]] : NULL;
}

int schedule_attempt(const Schedule *schedule) {
    return schedule->histories[schedule->ring[schedule->head]].attempts + 1;
}

Boundary schedule_boundary(const Schedule *schedule) {
    return schedule->boundary;
}

static void close_practice(Schedule *schedule) {
    const Protocol *protocol = schedule->plan->protocol;
    double share =
        schedule->block_scored ? (double)schedule->block_right / (double)schedule->block_scored : 0;
    bool failed = share < protocol->practice_accuracy;
    if (failed && schedule->tally.practice_rounds < protocol->max_practice_rounds) {
        open_block(schedule, 0, BOUNDARY_PRACTICE_AGAIN);
        // In a new order, or the answers could be learnt by heart.
        random_shuffle(&schedule->practice_order, schedule->ring, schedule->waiting,
                       sizeof *schedule->ring);
        return;
    }
    schedule->tally.practice_failed = failed;
    open_block(schedule, schedule->block_end, BOUNDARY_MAIN);
}

static void add_to_tally(Tally *tally, const TaskOptions *task, const TrialRecord *record,
                         bool given_up) {
    tally->outcomes[record->outcome]++;
    tally->completed += outcome_completes(record->outcome);
    tally->given_up += given_up;
    if (record->outcome == OUTCOME_CORRECT) tally->correct_rt_sum_ms += record->rt_ms;
    if (record->outcome == OUTCOME_ANSWERED) {
        tally->setting_sum += record->setting;
        tally->settings_at_limit += record->setting <= task->low || record->setting >= task->high;
    }
    tally->frames += record->frames;
    tally->dropped_frames += record->dropped_frames;
}

void schedule_advance(Schedule *schedule, const TrialRecord *record) {
    const Plan *plan = schedule->plan;
    size_t index = schedule->ring[schedule->head];
    History *history = &schedule->histories[index];
    schedule->head = (schedule->head + 1) % plan->count;
    schedule->waiting--;
    schedule->boundary = BOUNDARY_NONE;
    history->attempts++;

    if (outcome_completes(record->outcome)) {
        schedule->block_scored += record->outcome != OUTCOME_ANSWERED;
        schedule->block_right += outcome_is_right(record->outcome);
    } else if (history->repeats++ < plan->protocol->max_repeats) {
        schedule->ring[(schedule->head + schedule->waiting++) % plan->count] = index;
    } else {
        history->given_up = true;
    }

    bool practice = index < plan->practice_count;
    if (!practice) add_to_tally(&schedule->tally, &plan->protocol->task, record, history->given_up);
    if (schedule->waiting) return;
    if (practice)
        close_practice(schedule);
    else
        open_block(schedule, schedule->block_end, BOUNDARY_BLOCK);
}

const Tally *schedule_tally(const Schedule *schedule) {
    return &schedule->tally;
}

bool schedule_gave_up(const Schedule *schedule, size_t plan_index) {
    return schedule->histories[plan_index].given_up;
}
