#include "front/session_signals.h"

#include <signal.h>

#include "base/error.h"
#include "os/process.h"
#include "platform/display_loss.h"

// Leaving at any instant is safe: the database is written to survive a kill.
static void leave_without_display(int signal_number) {
    (void)signal_number;
    static const char message[] = "stopped early, because the window or the display has gone. "
                                  "Every finished trial is saved, and the same command resumes "
                                  "the session.\n";
    os_exit_at_once(message, ERROR_STOPPED);
}

void session_signals_install(void) {
    os_survive_failed_writes();
    signal(DISPLAY_LOSS_SIGNAL, leave_without_display);
}
