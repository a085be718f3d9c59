// The part of os/process.h that has to do with how the program was started.
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>

#include "os/process.h"
#include "os/windows/system.h"

#include <shellapi.h>

static UINT first_code_page;
static bool double_clicked;

static HANDLE handle_of(FILE *stream) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): Windows gives the handle as a number
    return (HANDLE)_get_osfhandle(_fileno(stream));
}

// isatty() would count NUL as one.
bool os_is_terminal(FILE *stream) {
    DWORD mode = 0;
    return GetConsoleMode(handle_of(stream), &mode);
}

static void restore_console(void) {
    fflush(NULL);
    if (first_code_page) SetConsoleOutputCP(first_code_page);
}

// The same bytes as elsewhere, and whole characters at a time.
static void prepare_stream(FILE *stream) {
    _setmode(_fileno(stream), _O_BINARY);
    setvbuf(stream, NULL, _IOFBF, 1 << 14);
    DWORD mode = 0;
    if (GetConsoleMode(handle_of(stream), &mode))
        SetConsoleMode(handle_of(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

// From a shell, the console has that in it too. Otherwise it was made for us, and is in the way.
static bool leave_own_console(void) {
    DWORD processes[2];
    if (GetConsoleProcessList(processes, 2) > 1) return false;
    if (!freopen("NUL", "r", stdin) || !freopen("NUL", "w", stdout) || !freopen("NUL", "w", stderr))
        return false;
    FreeConsole();
    return true;
}

void os_process_begin(int *count, char ***words) {
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), count);
    if (!wide) abort();
    *words = os_allocate((size_t)*count + 1, sizeof **words);
    for (int i = 0; i < *count; i++) (*words)[i] = system_narrow(wide[i]);
    LocalFree(wide);
    double_clicked = *count == 1 && leave_own_console();
    prepare_stream(stdout);
    prepare_stream(stderr);
    first_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    atexit(restore_console);
}

bool os_was_double_clicked(void) {
    return double_clicked;
}

void os_alert(const char *message) {
    wchar_t *text = system_wide(message);
    MessageBoxW(NULL, text, L"plowlab", MB_OK | MB_ICONERROR | MB_SETFOREGROUND);
    free(text);
}
