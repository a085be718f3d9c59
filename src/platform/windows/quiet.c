// Keeps Windows from breaking in on a session. Nothing is written to the user's settings, so what a
// crash leaves switched off is back at the next login.
#include <windows.h>

#include "platform/windows/parts.h"

// Sticky Keys, Toggle Keys and Filter Keys: their settings start alike, and share these flags.
typedef struct {
    UINT get, set, size;
    bool switched_off;
} Shortcut;

static void switch_shortcut(Shortcut *shortcut, bool off) {
    FILTERKEYS setting = {.cbSize = shortcut->size};
    if (!SystemParametersInfoW(shortcut->get, shortcut->size, &setting, 0)) return;
    // An aid that is on is one that somebody needs.
    bool idle = (setting.dwFlags & (FKF_FILTERKEYSON | FKF_HOTKEYACTIVE)) == FKF_HOTKEYACTIVE;
    if (off ? !idle : !shortcut->switched_off) return;
    setting.dwFlags = (setting.dwFlags & ~(DWORD)FKF_HOTKEYACTIVE) | (off ? 0 : FKF_HOTKEYACTIVE);
    shortcut->switched_off =
        SystemParametersInfoW(shortcut->set, shortcut->size, &setting, 0) && off;
}

void quiet_keep(bool quiet) {
    static Shortcut shortcuts[] = {
        {SPI_GETSTICKYKEYS, SPI_SETSTICKYKEYS, sizeof(STICKYKEYS), false},
        {SPI_GETTOGGLEKEYS, SPI_SETTOGGLEKEYS, sizeof(TOGGLEKEYS), false},
        {SPI_GETFILTERKEYS, SPI_SETFILTERKEYS, sizeof(FILTERKEYS), false}};
    for (size_t i = 0; i < ARRAYSIZE(shortcuts); i++) switch_shortcut(&shortcuts[i], quiet);
    // SDL turns the screen saver away. A wheel does not count as activity, so sleep is barred too.
    SetThreadExecutionState(ES_CONTINUOUS | (quiet ? ES_DISPLAY_REQUIRED | ES_SYSTEM_REQUIRED : 0));
    // A higher class would put the drawing threads level with the one that stamps keys.
    SetPriorityClass(GetCurrentProcess(),
                     quiet ? ABOVE_NORMAL_PRIORITY_CLASS : NORMAL_PRIORITY_CLASS);
}
