#include "os/process.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

static const int STOPS[] = {SIGINT, SIGTERM, SIGHUP};
enum { STOP_COUNT = sizeof STOPS / sizeof *STOPS };

static sigset_t mask_before_hold;

// NOLINTNEXTLINE(readability-non-const-parameter)
void os_process_begin(int *count, char ***words) {
    (void)count, (void)words;
    // Whole lines, so that messages do not interleave with another program's.
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
}

// A desktop's launcher names its command.
bool os_was_double_clicked(void) {
    return false;
}

void os_alert(const char *message) {
    fprintf(stderr, "%s\n", message);
}

const char *os_environment(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

char *os_program_path(void) {
    return realpath("/proc/self/exe", NULL);
}

char *os_settings_folder(void) {
    const char *chosen = os_environment("XDG_CONFIG_HOME"), *home = os_environment("HOME");
    if (chosen) return strdup(chosen);
    char *folder = NULL;
    return asprintf(&folder, "%s/.config", home ? home : ".") < 0 ? NULL : folder;
}

char *os_home_folder(void) {
    const char *home = os_environment("HOME");
    return home ? strdup(home) : NULL;
}

bool os_change_folder(const char *path) {
    return chdir(path) == 0;
}

long os_process_id(void) {
    return (long)getpid();
}

bool os_random_bytes(void *bytes, size_t size) {
    return getentropy(bytes, size) == 0;
}

bool os_is_terminal(FILE *stream) {
    return isatty(fileno(stream));
}

void os_survive_failed_writes(void) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

void os_exit_at_once(const char *message, int exit_code) {
    ssize_t written = write(STDERR_FILENO, message, strlen(message));
    (void)written;
    _exit(exit_code);
}

// A signal that is ignored, as under nohup, stays so.
void os_stops_hold(void) {
    sigset_t held;
    sigemptyset(&held);
    for (size_t i = 0; i < STOP_COUNT; i++) {
        struct sigaction action;
        sigaction(STOPS[i], NULL, &action);
        if (action.sa_handler != SIG_IGN) sigaddset(&held, STOPS[i]);
    }
    pthread_sigmask(SIG_BLOCK, &held, &mask_before_hold);
}

bool os_stop_is_waiting(void) {
    sigset_t pending;
    sigpending(&pending);
    for (size_t i = 0; i < STOP_COUNT; i++)
        if (sigismember(&pending, STOPS[i])) return true;
    return false;
}

void os_stops_release(void) {
    pthread_sigmask(SIG_SETMASK, &mask_before_hold, NULL);
}
