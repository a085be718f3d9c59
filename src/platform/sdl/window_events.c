#include "platform/sdl/window_sdl.h"

static void name_key(SDL_Keysym key, char *name, size_t size) {
    bool latin = (key.sym > 0 && key.sym < 0x80) || key.sym & SDLK_SCANCODE_MASK;
    // On some layouts the digits need Shift.
    bool digit = key.scancode >= SDL_SCANCODE_1 && key.scancode <= SDL_SCANCODE_0;
    SDL_strlcpy(name, latin && !digit ? SDL_GetKeyName(key.sym) : SDL_GetScancodeName(key.scancode),
                size);
    SDL_strlwr(name);
    static const char keypad[] = "keypad ";
    if (strncmp(name, keypad, strlen(keypad)) != 0) return;
    const char *plain = key.scancode == SDL_SCANCODE_KP_ENTER ? "return" : name + strlen(keypad);
    memmove(name, plain, strlen(plain) + 1);
}

static void translate_key(const SDL_KeyboardEvent *key, WindowEvent *event) {
    event->kind = key->type == SDL_KEYDOWN ? WINDOW_KEY_DOWN : WINDOW_KEY_UP;
    name_key(key->keysym, event->key, sizeof event->key);
    event->shift = key->keysym.mod & KMOD_SHIFT;
    event->ctrl = key->keysym.mod & KMOD_CTRL;
    event->alt = key->keysym.mod & KMOD_ALT;
    event->repeat = key->repeat;
}

static int points_to_px(const Window *window, int points) {
    int width_px, width_points;
    SDL_GL_GetDrawableSize(window->sdl, &width_px, NULL);
    SDL_GetWindowSize(window->sdl, &width_points, NULL);
    return points * width_px / width_points;
}

static void translate_move(const Window *window, const SDL_MouseMotionEvent *move,
                           WindowEvent *event) {
    event->kind = WINDOW_MOUSE_MOVE;
    event->x_px = points_to_px(window, move->x);
    event->y_px = points_to_px(window, move->y);
    event->dx_px = points_to_px(window, move->xrel);
    event->dy_px = points_to_px(window, move->yrel);
    event->button = __builtin_ffs((int)move->state);
}

static void translate_click(const Window *window, const SDL_MouseButtonEvent *click,
                            WindowEvent *event) {
    event->kind = click->type == SDL_MOUSEBUTTONDOWN ? WINDOW_MOUSE_DOWN : WINDOW_MOUSE_UP;
    event->x_px = points_to_px(window, click->x);
    event->y_px = points_to_px(window, click->y);
    event->button = click->button;
}

static bool translate_window_change(const Window *window, Uint8 change, WindowEvent *event) {
    switch (change) {
    case SDL_WINDOWEVENT_SIZE_CHANGED:
        event->kind = WINDOW_RESIZED;
        SDL_GL_GetDrawableSize(window->sdl, &event->x_px, &event->y_px);
        return true;
    case SDL_WINDOWEVENT_FOCUS_LOST: event->kind = WINDOW_FOCUS_LOST; return true;
    case SDL_WINDOWEVENT_FOCUS_GAINED: event->kind = WINDOW_FOCUS_GAINED; return true;
    default: return false;
    }
}

bool window_translate_event(const Window *window, const SDL_Event *sdl, WindowEvent *event) {
    *event = (WindowEvent){0};
    switch (sdl->type) {
    case SDL_KEYDOWN:
    case SDL_KEYUP: translate_key(&sdl->key, event); return true;
    case SDL_TEXTINPUT:
        event->kind = WINDOW_TEXT;
        SDL_strlcpy(event->text, sdl->text.text, sizeof event->text);
        return true;
    case SDL_MOUSEMOTION: translate_move(window, &sdl->motion, event); return true;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP: translate_click(window, &sdl->button, event); return true;
    case SDL_MOUSEWHEEL:
        event->kind = WINDOW_MOUSE_WHEEL;
        event->dy_px = sdl->wheel.y;
        return true;
    case SDL_WINDOWEVENT: return translate_window_change(window, sdl->window.event, event);
    case SDL_QUIT: event->kind = WINDOW_QUIT; return true;
    default: return false;
    }
}

bool window_next_event(Window *window, WindowEvent *event) {
    SDL_Event sdl;
    while (SDL_PollEvent(&sdl))
        if (window_translate_event(window, &sdl, event)) return true;
    return false;
}

void window_wait(Window *window, double longest_s) {
    (void)window;
    SDL_WaitEventTimeout(NULL, (int)(1000 * longest_s));
}

void window_accept_text(Window *window, bool accept) {
    if (accept && window->kind != WINDOW_OFFSCREEN)
        SDL_StartTextInput();
    else
        SDL_StopTextInput();
}
