#include "platform/priority.h"

#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>

static bool schedule(int policy, int level) {
    struct sched_param param = {.sched_priority = level};
    return pthread_setschedparam(pthread_self(), policy, &param) == 0;
}

bool priority_raise(Priority priority) {
    if (schedule(SCHED_FIFO, (int)priority)) return true;
#ifdef RLIMIT_RTPRIO
    // A user may have been granted a lower level than the one asked for.
    struct rlimit limit;
    if (getrlimit(RLIMIT_RTPRIO, &limit) == 0 && limit.rlim_cur > 0 && limit.rlim_cur < priority)
        return schedule(SCHED_FIFO, (int)limit.rlim_cur);
#endif
    return false;
}

void priority_restore(void) {
    int middle = (sched_get_priority_min(SCHED_OTHER) + sched_get_priority_max(SCHED_OTHER)) / 2;
    schedule(SCHED_OTHER, middle);
}

bool priority_is_allowed(void) {
    if (!priority_raise(PRIORITY_SWAP)) return false;
    priority_restore();
    return true;
}
