// Raw input, read by a thread that does nothing else. Windows' own stamp on a message is as coarse
// as its tick, so the time of reading is taken.
#include "base/memory.h"
#include "os/clock.h"
#include "platform/priority.h"
#include "platform/windows/handles.h"
#include "platform/windows/parts.h"

enum { EXTENDED = 0xE000 }; // before the scan code of a key that the first PC lacked
enum { DESKTOP_PAGE = 1, KEYBOARD_USAGE = 6 };

typedef struct {
    KeyListener listener;
    HWND window, sink; // the subject's, and the unseen one that raw input is sent to
    BoundKeys *bound;
    int codes[BOUND_KEY_LIMIT];
    bool held[BOUND_KEY_LIMIT]; // in whichever window
    SDL_sem *started;
    SDL_Thread *thread;
} RawKeys;

// In the PC's first set of scan codes, or 0.
static int scan_code(SDL_Scancode place) {
    static const struct {
        int first;
        const char *prefix, *keys; // by their names on a US keyboard
    } rows[] = {{0x02, "", "1234567890-="},
                {0x10, "", "QWERTYUIOP[]"},
                {0x1E, "", "ASDFGHJKL;'`"},
                {0x2B, "", "\\ZXCVBNM,./"},
                {0x47, "Keypad ", "789-456+1230."}};
    const char *name = SDL_GetScancodeName(place);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        size_t skipped = strlen(rows[i].prefix);
        if (strlen(name) != skipped + 1 || strncmp(name, rows[i].prefix, skipped) != 0) continue;
        const char *at = strchr(rows[i].keys, name[skipped]);
        if (at) return rows[i].first + (int)(at - rows[i].keys);
    }
    switch (place) {
    case SDL_SCANCODE_BACKSPACE: return 0x0E;
    case SDL_SCANCODE_TAB: return 0x0F;
    case SDL_SCANCODE_RETURN: return 0x1C;
    case SDL_SCANCODE_LCTRL: return 0x1D;
    case SDL_SCANCODE_LSHIFT: return 0x2A;
    case SDL_SCANCODE_RSHIFT: return 0x36;
    case SDL_SCANCODE_SPACE: return 0x39;
    case SDL_SCANCODE_NONUSBACKSLASH: return 0x56;
    case SDL_SCANCODE_KP_ENTER: return EXTENDED | 0x1C;
    case SDL_SCANCODE_RCTRL: return EXTENDED | 0x1D;
    case SDL_SCANCODE_UP: return EXTENDED | 0x48;
    case SDL_SCANCODE_LEFT: return EXTENDED | 0x4B;
    case SDL_SCANCODE_RIGHT: return EXTENDED | 0x4D;
    case SDL_SCANCODE_DOWN: return EXTENDED | 0x50;
    default: return 0;
    }
}

// Software that stands in for a keyboard may send only what the key means.
static int code_of(const RAWKEYBOARD *key) {
    if (!key->MakeCode) return (int)MapVirtualKeyW(key->VKey, MAPVK_VK_TO_VSC_EX);
    return key->Flags & RI_KEY_E1 ? 0 : key->MakeCode | (key->Flags & RI_KEY_E0 ? EXTENDED : 0);
}

// Keys come whichever window is being typed into, so all but our own are dropped unread.
static void handle_key(RawKeys *keys, HRAWINPUT handle, double read_s) {
    RAWINPUT raw;
    UINT size = sizeof raw;
    if (GetRawInputData(handle, RID_INPUT, &raw, &size, sizeof raw.header) == (UINT)-1 ||
        raw.header.dwType != RIM_TYPEKEYBOARD)
        return;
    for (int i = 0; i < keys->bound->count; i++) {
        if (code_of(&raw.data.keyboard) != keys->codes[i]) continue;
        bool down = !(raw.data.keyboard.Flags & RI_KEY_BREAK), fresh = down && !keys->held[i];
        keys->held[i] = down;
        if (!down || (fresh && GetForegroundWindow() == keys->window))
            bound_keys_set(keys->bound, i, down, read_s);
    }
}

static bool subscribe(HWND sink, DWORD flags) {
    RAWINPUTDEVICE keyboards = {DESKTOP_PAGE, KEYBOARD_USAGE, flags, sink};
    return RegisterRawInputDevices(&keyboards, 1, sizeof keyboards);
}

static void serve(RawKeys *keys) {
    for (MSG message; GetMessageW(&message, NULL, 0, 0) > 0 && message.message != WM_CLOSE;) {
        double read_s = clock_now_s();
        // NOLINTNEXTLINE(performance-no-int-to-ptr): Windows gives the handle as a number
        if (message.message == WM_INPUT) handle_key(keys, (HRAWINPUT)message.lParam, read_s);
        if (message.message == WM_INPUT_DEVICE_CHANGE && message.wParam == GIDC_REMOVAL) {
            memset(keys->held, 0, sizeof keys->held);
            bound_keys_unplug(keys->bound, read_s);
        }
        DispatchMessageW(&message);
    }
    subscribe(NULL, RIDEV_REMOVE);
}

static int listen_for_keys(void *context) {
    RawKeys *keys = context;
    priority_raise(PRIORITY_INPUT);
    HWND sink = CreateWindowW(L"Static", NULL, 0, 0, 0, 0, 0, HWND_MESSAGE, NULL, NULL, NULL);
    bool listening = sink && subscribe(sink, RIDEV_INPUTSINK | RIDEV_DEVNOTIFY);
    if (listening) keys->sink = sink;
    SDL_SemPost(keys->started);
    if (listening) serve(keys);
    if (sink) DestroyWindow(sink);
    return 0;
}

// Windows greys a window whose thread leaves messages unread, and Wine makes raw input only then.
static void await_messages(void) {
    enum { PATIENCE_MS = 10 };
    MsgWaitForMultipleObjectsEx(0, NULL, PATIENCE_MS, QS_ALLINPUT, MWMO_INPUTAVAILABLE);
}

static void stop(KeyListener *listener) {
    RawKeys *keys = (RawKeys *)listener;
    if (keys->sink) PostMessageW(keys->sink, WM_CLOSE, 0, 0);
    SDL_WaitThread(keys->thread, NULL);
    SDL_DestroySemaphore(keys->started);
    free(keys);
}

KeyListener *raw_keys_start(Window *window, BoundKeys *bound) {
    RawKeys *keys = NEW(RawKeys, 1);
    *keys = (RawKeys){.listener = {"windows-raw-thread", stop, await_messages},
                      .window = windows_handle(window),
                      .bound = bound,
                      .started = SDL_CreateSemaphore(0)};
    bool usable = keys->started && window->kind != WINDOW_OFFSCREEN;
    for (int i = 0; usable && i < bound->count; i++)
        usable = (keys->codes[i] = scan_code(bound->keys[i].place)) != 0;
    if (usable) keys->thread = SDL_CreateThread(listen_for_keys, "keys", keys);
    if (keys->thread) SDL_SemWait(keys->started);
    if (keys->sink) return &keys->listener;
    stop(&keys->listener);
    return NULL;
}
