#include "os/thread.h"

#include <process.h>
#include <stdlib.h>

#include <windows.h>

#include "os/clock.h"

struct Thread {
    HANDLE handle;
    void (*run)(void *context);
    void *context;
};

struct Mutex {
    SRWLOCK lock; // all zero is unlocked
};

struct Wakeup {
    CONDITION_VARIABLE condition; // and here too, all zero is ready
};

static unsigned __stdcall enter(void *started) {
    const Thread *thread = started;
    thread->run(thread->context);
    return 0;
}

Thread *thread_start(void (*run)(void *context), void *context) {
    Thread *thread = malloc(sizeof *thread);
    if (!thread) return NULL;
    *thread = (Thread){.run = run, .context = context};
    // NOLINTNEXTLINE(performance-no-int-to-ptr): Windows gives the handle as a number
    thread->handle = (HANDLE)_beginthreadex(NULL, 0, enter, thread, 0, NULL);
    if (thread->handle) return thread;
    free(thread);
    return NULL;
}

void thread_join(Thread *thread) {
    if (!thread) return;
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
    free(thread);
}

int thread_processor_count(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return (int)system.dwNumberOfProcessors;
}

Mutex *mutex_create(void) {
    return calloc(1, sizeof(Mutex));
}

void mutex_destroy(Mutex *mutex) {
    free(mutex);
}

void mutex_lock(Mutex *mutex) {
    AcquireSRWLockExclusive(&mutex->lock);
}

void mutex_unlock(Mutex *mutex) {
    ReleaseSRWLockExclusive(&mutex->lock);
}

Wakeup *wakeup_create(void) {
    return calloc(1, sizeof(Wakeup));
}

void wakeup_destroy(Wakeup *wakeup) {
    free(wakeup);
}

void wakeup_wait(Wakeup *wakeup, Mutex *held) {
    SleepConditionVariableSRW(&wakeup->condition, &held->lock, INFINITE, 0);
}

// A condition variable's timeout may come a tick late, which is 1 ms while a window is open. So the
// last stretch is slept on the fine timer, in steps short enough not to keep a waker waiting.
void wakeup_wait_until(Wakeup *wakeup, Mutex *held, double time_s) {
    static const double LAST_STRETCH_S = 0.002, STEP_S = 0.0005;
    double now_s = clock_now_s(), left_s = time_s - now_s;
    if (left_s > LAST_STRETCH_S) {
        DWORD wait_ms = left_s < 1e6 ? (DWORD)(left_s * 1e3) - 1 : INFINITE;
        SleepConditionVariableSRW(&wakeup->condition, &held->lock, wait_ms, 0);
    } else if (left_s > 0) {
        mutex_unlock(held);
        clock_sleep_until(left_s < STEP_S ? time_s : now_s + STEP_S);
        mutex_lock(held);
    }
}

void wakeup_all(Wakeup *wakeup) {
    WakeAllConditionVariable(&wakeup->condition);
}
