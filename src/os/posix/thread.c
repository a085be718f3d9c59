#include "os/thread.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "os/clock.h"

struct Thread {
    pthread_t id;
    void (*run)(void *context);
    void *context;
};

struct Mutex {
    pthread_mutex_t mutex;
};

struct Wakeup {
    pthread_cond_t condition;
};

// pthread functions return the cause of a failure, and leave errno alone.
static void *unless_failed(void *made, int cause) {
    if (!cause) return made;
    free(made);
    errno = cause;
    return NULL;
}

static void *enter(void *started) {
    const Thread *thread = started;
    thread->run(thread->context);
    return NULL;
}

Thread *thread_start(void (*run)(void *context), void *context) {
    static const int from_outside[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE};
    Thread *thread = malloc(sizeof *thread);
    if (!thread) return NULL;
    *thread = (Thread){.run = run, .context = context};
    sigset_t blocked, before; // a new thread inherits its maker's
    sigemptyset(&blocked);
    for (size_t i = 0; i < sizeof from_outside / sizeof *from_outside; i++)
        sigaddset(&blocked, from_outside[i]);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    int cause = pthread_create(&thread->id, NULL, enter, thread);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return unless_failed(thread, cause);
}

void thread_join(Thread *thread) {
    if (thread) pthread_join(thread->id, NULL);
    free(thread);
}

int thread_processor_count(void) {
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (int)count : 1;
}

Mutex *mutex_create(void) {
    Mutex *mutex = malloc(sizeof *mutex);
    return mutex ? unless_failed(mutex, pthread_mutex_init(&mutex->mutex, NULL)) : NULL;
}

void mutex_destroy(Mutex *mutex) {
    if (mutex) pthread_mutex_destroy(&mutex->mutex);
    free(mutex);
}

void mutex_lock(Mutex *mutex) {
    pthread_mutex_lock(&mutex->mutex);
}

void mutex_unlock(Mutex *mutex) {
    pthread_mutex_unlock(&mutex->mutex);
}

Wakeup *wakeup_create(void) {
    Wakeup *wakeup = malloc(sizeof *wakeup);
    if (!wakeup) return NULL;
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
#ifndef __APPLE__
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
#endif
    int cause = pthread_cond_init(&wakeup->condition, &attributes);
    pthread_condattr_destroy(&attributes);
    return unless_failed(wakeup, cause);
}

void wakeup_destroy(Wakeup *wakeup) {
    if (wakeup) pthread_cond_destroy(&wakeup->condition);
    free(wakeup);
}

void wakeup_wait(Wakeup *wakeup, Mutex *held) {
    pthread_cond_wait(&wakeup->condition, &held->mutex);
}

static struct timespec to_timespec(double time_s) {
    time_t whole = (time_t)time_s;
    return (struct timespec){whole, (long)((time_s - (double)whole) * 1e9)};
}

void wakeup_wait_until(Wakeup *wakeup, Mutex *held, double time_s) {
    double left_s = time_s - clock_now_s();
    if (left_s <= 0) return;
#ifdef __APPLE__ // whose condition variables know only the calendar's clock
    struct timespec left = to_timespec(left_s);
    pthread_cond_timedwait_relative_np(&wakeup->condition, &held->mutex, &left);
#else
    struct timespec deadline = to_timespec(time_s);
    pthread_cond_timedwait(&wakeup->condition, &held->mutex, &deadline);
#endif
}

void wakeup_all(Wakeup *wakeup) {
    pthread_cond_broadcast(&wakeup->condition);
}
