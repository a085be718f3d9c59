#include "base/workers.h"

#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "os/thread.h"

enum { WORKER_LIMIT = 16 };

typedef struct {
    Workers *pool;
    Thread *thread;
    int number;
} Worker;

// The lock guards every field below it.
struct Workers {
    int count;
    Worker members[WORKER_LIMIT];
    Wakeup *work_came, *work_done;
    Mutex *lock;
    Job job;
    void *context;
    int job_count, taken, done;
    bool closing;
};

// Entered and left with the lock held.
static void take_jobs(Workers *pool, int worker) {
    while (pool->taken < pool->job_count) {
        int number = pool->taken++;
        mutex_unlock(pool->lock);
        pool->job(pool->context, number, worker);
        mutex_lock(pool->lock);
        if (++pool->done == pool->job_count) wakeup_all(pool->work_done);
    }
}

static void serve(void *data) {
    Worker *worker = data;
    Workers *pool = worker->pool;
    mutex_lock(pool->lock);
    for (take_jobs(pool, worker->number); !pool->closing; take_jobs(pool, worker->number))
        wakeup_wait(pool->work_came, pool->lock);
    mutex_unlock(pool->lock);
}

Workers *workers_create(int count, Error *error) {
    Workers *pool = NEW(Workers, 1);
    if (count <= 0) count = thread_processor_count();
    pool->count = count < WORKER_LIMIT ? count : WORKER_LIMIT;
    pool->lock = mutex_create();
    pool->work_came = wakeup_create();
    pool->work_done = wakeup_create();
    bool ok = pool->lock && pool->work_came && pool->work_done;
    for (int i = 1; ok && i < pool->count; i++) {
        pool->members[i] = (Worker){.pool = pool, .number = i};
        pool->members[i].thread = thread_start(serve, &pool->members[i]);
        ok = pool->members[i].thread != NULL;
    }
    if (ok) return pool;
    error_format(error, ERROR_FAILED, "Cannot start a thread: %s", strerror(errno));
    workers_destroy(pool);
    return NULL;
}

void workers_destroy(Workers *workers) {
    if (!workers) return;
    if (workers->members[1].thread) {
        mutex_lock(workers->lock);
        workers->closing = true;
        wakeup_all(workers->work_came);
        mutex_unlock(workers->lock);
    }
    for (int i = 1; i < workers->count; i++) thread_join(workers->members[i].thread);
    wakeup_destroy(workers->work_came);
    wakeup_destroy(workers->work_done);
    mutex_destroy(workers->lock);
    free(workers);
}

int workers_count(const Workers *workers) {
    return workers->count;
}

void workers_start(Workers *workers, Job job, void *context, int job_count) {
    mutex_lock(workers->lock);
    workers->job = job;
    workers->context = context;
    workers->job_count = job_count;
    workers->taken = workers->done = 0;
    wakeup_all(workers->work_came);
    mutex_unlock(workers->lock);
}

void workers_finish(Workers *workers) {
    mutex_lock(workers->lock);
    take_jobs(workers, 0);
    while (workers->done < workers->job_count) wakeup_wait(workers->work_done, workers->lock);
    mutex_unlock(workers->lock);
}
