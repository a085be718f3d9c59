#include "platform/priority.h"

#include <pthread.h>
#include <sched.h>
#include <stdint.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/syscall.h>
#endif

const char PRIORITY_ADVICE[] =
    "As root, put the line \"USER - rtprio 50\", with your user name, in "
    "/etc/security/limits.d/plowlab.conf. Then log in again.";

// From Linux 6.12, a thread that asks for short turns on the processor is woken ahead of those
// that take long ones. That needs no rights, and older kernels ignore it.
static void ask_for_short_turns(void) {
#ifdef SYS_sched_setattr
    struct {
        uint32_t size, policy;
        uint64_t flags;
        int32_t nice;
        uint32_t priority;
        uint64_t turn_ns, deadline_ns, period_ns;
    } request = {.size = sizeof request, .nice = getpriority(PRIO_PROCESS, 0), .turn_ns = 100000};
    syscall(SYS_sched_setattr, 0, &request, 0);
#endif
}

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
    if (priority == PRIORITY_INPUT) ask_for_short_turns();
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
