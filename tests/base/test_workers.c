// The pool of threads.
// Also run under ThreadSanitizer.
#include "base/workers.h"
#include "support/check.h"

enum { WORKERS = 4, JOBS = 300, ROUNDS = 50 };

// Plain ints: only the pool's own promises keep these free of races.
typedef struct {
    int round;
    int done_in_round[JOBS], times_done[JOBS];
    int jobs_of_worker[WORKERS];
} Tally;

static void count(void *context, int job, int worker) {
    Tally *tally = context;
    tally->done_in_round[job] = tally->round;
    tally->times_done[job]++;
    tally->jobs_of_worker[worker]++;
}

TEST(each_job_is_done_once_before_finish_returns) {
    Error error;
    Workers *workers = workers_create(WORKERS, &error);
    assert_ok(workers, &error);
    Tally tally = {0};
    for (int round = 1; round <= ROUNDS; round++) {
        tally.round = round;
        workers_start(workers, count, &tally, JOBS);
        workers_finish(workers);
        for (int job = 0; job < JOBS; job++)
            assert_true(tally.done_in_round[job] == round && tally.times_done[job] == round);
    }
    int total = 0;
    for (int worker = 0; worker < WORKERS; worker++) total += tally.jobs_of_worker[worker];
    assert_int_equal(total, ROUNDS * JOBS);
    workers_destroy(workers);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_job_is_done_once_before_finish_returns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
