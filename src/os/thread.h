// Threads, and what lets them share data. The _create and _start functions return NULL, with errno
// set, when they fail. The _destroy functions and thread_join take NULL.
#pragma once

#include <stdbool.h>

typedef struct Thread Thread;

// Ctrl-C and the like never go to the new thread.
Thread *thread_start(void (*run)(void *context), void *context);
void thread_join(Thread *thread); // waits for its end, and releases it
int thread_processor_count(void);

typedef struct Mutex Mutex;

Mutex *mutex_create(void);
void mutex_destroy(Mutex *mutex);
void mutex_lock(Mutex *mutex);
void mutex_unlock(Mutex *mutex);

// A condition variable. A wait may end with no wake, so wait in a loop.
typedef struct Wakeup Wakeup;

Wakeup *wakeup_create(void);
void wakeup_destroy(Wakeup *wakeup);
void wakeup_wait(Wakeup *wakeup, Mutex *held);
// Or until `time_s` on the clock of os/clock.h.
void wakeup_wait_until(Wakeup *wakeup, Mutex *held, double time_s);
void wakeup_all(Wakeup *wakeup);
