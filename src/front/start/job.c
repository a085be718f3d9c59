#include "front/start/job.h"

#include <math.h>

static bool note_progress(void *context, const char *activity, size_t done, size_t total) {
    (void)activity;
    Job *job = context;
    job->steps = total;
    job->steps_done = done;
    return !job->abandoned;
}

static void run(void *context) {
    Job *job = context;
    Upshot *upshot = job->upshot;
    upshot->done = job->work(job->context, &upshot->findings, &upshot->error);
    job->over = true;
}

void job_start(Job *job, Work work, void *context, Upshot *upshot) {
    *job = (Job){.work = work, .context = context, .upshot = upshot};
    *upshot = (Upshot){.findings = {.progress = note_progress, .context = job}};
    job->thread = thread_start(run, job);
    if (!job->thread) run(job);
}

double job_share_done(const Job *job) {
    size_t steps = job->steps;
    return steps ? (double)job->steps_done / (double)steps : NAN;
}

void job_finish(Job *job) {
    thread_join(job->thread);
    job->thread = NULL;
}
