#include "platform/workers.h"

#include <SDL.h>

#include "base/memory.h"

enum { WORKER_LIMIT = 16 };

typedef struct {
    Workers *pool;
    SDL_Thread *thread;
    int number;
} Worker;

// The lock guards every field below it.
struct Workers {
    int count;
    Worker members[WORKER_LIMIT];
    SDL_cond *work_came, *work_done;
    SDL_mutex *lock;
    Job job;
    void *context;
    int job_count, taken, done;
    bool closing;
};

// Entered and left with the lock held.
static void take_jobs(Workers *pool, int worker) {
    while (pool->taken < pool->job_count) {
        int number = pool->taken++;
        SDL_UnlockMutex(pool->lock);
        pool->job(pool->context, number, worker);
        SDL_LockMutex(pool->lock);
        if (++pool->done == pool->job_count) SDL_CondSignal(pool->work_done);
    }
}

static int serve(void *data) {
    Worker *worker = data;
    Workers *pool = worker->pool;
    SDL_LockMutex(pool->lock);
    for (take_jobs(pool, worker->number); !pool->closing; take_jobs(pool, worker->number))
        SDL_CondWait(pool->work_came, pool->lock);
    SDL_UnlockMutex(pool->lock);
    return 0;
}

Workers *workers_create(int count, Error *error) {
    Workers *pool = NEW(Workers, 1);
    pool->count = SDL_min(count > 0 ? count : SDL_GetCPUCount(), WORKER_LIMIT);
    pool->lock = SDL_CreateMutex();
    pool->work_came = SDL_CreateCond();
    pool->work_done = SDL_CreateCond();
    bool ok = pool->lock && pool->work_came && pool->work_done;
    for (int i = 1; ok && i < pool->count; i++) {
        pool->members[i] = (Worker){.pool = pool, .number = i};
        pool->members[i].thread = SDL_CreateThread(serve, "worker", &pool->members[i]);
        ok = pool->members[i].thread != NULL;
    }
    if (ok) return pool;
    error_format(error, ERROR_FAILED, "Cannot start a thread: %s", SDL_GetError());
    workers_destroy(pool);
    return NULL;
}

void workers_destroy(Workers *workers) {
    if (!workers) return;
    SDL_LockMutex(workers->lock);
    workers->closing = true;
    SDL_CondBroadcast(workers->work_came);
    SDL_UnlockMutex(workers->lock);
    for (int i = 1; i < workers->count; i++) SDL_WaitThread(workers->members[i].thread, NULL);
    SDL_DestroyCond(workers->work_came);
    SDL_DestroyCond(workers->work_done);
    SDL_DestroyMutex(workers->lock);
    free(workers);
}

int workers_count(const Workers *workers) {
    return workers->count;
}

void workers_start(Workers *workers, Job job, void *context, int job_count) {
    SDL_LockMutex(workers->lock);
    workers->job = job;
    workers->context = context;
    workers->job_count = job_count;
    workers->taken = workers->done = 0;
    SDL_CondBroadcast(workers->work_came);
    SDL_UnlockMutex(workers->lock);
}

void workers_finish(Workers *workers) {
    SDL_LockMutex(workers->lock);
    take_jobs(workers, 0);
    while (workers->done < workers->job_count) SDL_CondWait(workers->work_done, workers->lock);
    SDL_UnlockMutex(workers->lock);
}
