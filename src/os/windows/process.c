#include "os/process.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "os/windows/system.h"

#include <bcrypt.h>

// The manifest makes UTF-8 the code page, so the environment needs no converting.
const char *os_environment(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

char *os_program_path(void) {
    enum { LONGEST_PATH = 32768 };
    wchar_t *name = os_allocate(LONGEST_PATH, sizeof *name);
    char *path = GetModuleFileNameW(NULL, name, LONGEST_PATH) ? system_narrow(name) : NULL;
    free(name);
    return path;
}

static char *folder_named_by(const wchar_t *variable) {
    const wchar_t *folder = _wgetenv(variable);
    return folder && *folder ? system_narrow(folder) : NULL;
}

// Not the roaming one, which would carry a monitor's calibration to other machines.
char *os_settings_folder(void) {
    return folder_named_by(L"LOCALAPPDATA");
}

char *os_home_folder(void) {
    return folder_named_by(L"USERPROFILE");
}

bool os_change_folder(const char *path) {
    wchar_t *name = system_wide(path);
    bool changed = SetCurrentDirectoryW(name) || system_fail();
    free(name);
    return changed;
}

long os_process_id(void) {
    return (long)GetCurrentProcessId();
}

bool os_random_bytes(void *bytes, size_t size) {
    if (BCryptGenRandom(NULL, bytes, (ULONG)size, BCRYPT_USE_SYSTEM_PREFERRED_RNG) == 0)
        return true;
    errno = EIO;
    return false;
}

// They do anyway.
void os_survive_failed_writes(void) {
}

void os_exit_at_once(const char *message, int exit_code) {
    DWORD written = 0;
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), message, (DWORD)strlen(message), &written, NULL);
    TerminateProcess(GetCurrentProcess(), (UINT)exit_code);
    abort();
}

static atomic_bool stop_is_waiting;

// It runs on a thread of its own. When the console is closed, the process ends as this returns.
static BOOL WINAPI hold_stop(DWORD kind) {
    atomic_store(&stop_is_waiting, true);
    if (kind != CTRL_C_EVENT && kind != CTRL_BREAK_EVENT) Sleep(INFINITE);
    return TRUE;
}

void os_stops_hold(void) {
    SetConsoleCtrlHandler(hold_stop, TRUE);
}

bool os_stop_is_waiting(void) {
    return atomic_load(&stop_is_waiting);
}

void os_stops_release(void) {
    SetConsoleCtrlHandler(hold_stop, FALSE);
    if (os_stop_is_waiting()) exit((int)STATUS_CONTROL_C_EXIT);
}
