// Long work on a thread of its own, so that the window goes on answering.
#pragma once

#include <stdatomic.h>

#include "base/findings.h"
#include "os/thread.h"

typedef bool (*Work)(void *context, Findings *findings, Error *error);

// What a piece of work came to.
typedef struct {
    bool done;
    Error error;
    Findings findings;
} Upshot;

typedef struct {
    Work work;
    void *context;
    Upshot *upshot; // not to be touched until job_finish
    Thread *thread;
    atomic_bool over, abandoned;
    atomic_size_t steps_done, steps; // both 0 until the work says
} Job;

void job_start(Job *job, Work work, void *context, Upshot *upshot);
double job_share_done(const Job *job); // NAN when it is not known
void job_finish(Job *job);             // waits for it; takes one that never started
