// A pool of threads that share numbered jobs with the thread that owns it.
#pragma once

#include "base/error.h"

typedef struct Workers Workers;

// `worker` is below workers_count, and no two jobs have the same one at once.
typedef void (*Job)(void *context, int job, int worker);

// `count` includes the calling thread; 0 means one for each processor.
Workers *workers_create(int count, Error *error);
void workers_destroy(Workers *workers);
int workers_count(const Workers *workers);

// Hands out jobs 0 to job_count - 1 and returns at once. workers_finish must follow.
void workers_start(Workers *workers, Job job, void *context, int job_count);
// Takes what jobs are left, and returns when all are done.
void workers_finish(Workers *workers);
