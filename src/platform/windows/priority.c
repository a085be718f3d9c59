#include "platform/priority.h"

#include <windows.h>

const char PRIORITY_ADVICE[] = "Run on Windows itself: Wine accepts a priority, and ignores it.";

// These need no rights. They are the top of the ordinary range, as Psychtoolbox's are.
bool priority_raise(Priority priority) {
    int level =
        priority == PRIORITY_INPUT ? THREAD_PRIORITY_TIME_CRITICAL : THREAD_PRIORITY_HIGHEST;
    return SetThreadPriority(GetCurrentThread(), level) &&
           !GetProcAddress(GetModuleHandleW(L"ntdll"), "wine_get_version");
}

void priority_restore(void) {
    SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_NORMAL);
}

bool priority_is_allowed(void) {
    bool allowed = priority_raise(PRIORITY_SWAP);
    priority_restore();
    return allowed;
}
