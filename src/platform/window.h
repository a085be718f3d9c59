// A window that is drawn either as plain pixels, or through an OpenGL 3.3 core context that is
// current on the thread that made it.
#pragma once

#include <stdint.h>

#include "base/error.h"

typedef struct Window Window;

typedef enum {
    WINDOW_FULL_SCREEN,
    WINDOW_FRAMED,
    WINDOW_OFFSCREEN, // needs no display
    // Framed, and scaled to suit the screen. It shows no stimulus, so it leaves the compositor and
    // the screen saver alone.
    WINDOW_DIALOG,
} WindowKind;

typedef enum {
    WINDOW_DRAW_OPENGL,
    WINDOW_DRAW_PIXELS, // needs no graphics driver
    WINDOW_DRAW_BEST,   // OpenGL on a graphics card, and pixels where there is none
} WindowDrawing;

typedef struct {
    WindowKind kind;
    const char *title;
    int width, height; // unless full screen
    int display;
    bool show_cursor;
    // A visible window always turns Ctrl-C into WINDOW_QUIT. This makes an offscreen one do so.
    bool catch_interrupt;
    WindowDrawing drawing;
} WindowDef;

typedef void (*GlFunction)(void);

// Only WINDOW_OFFSCREEN is ever invisible: the others fail where there is no display.
Window *window_create(const WindowDef *def, Error *error);
void window_destroy(Window *window);
void window_size_px(const Window *window, int *width, int *height);
// The whole monitor that the window is on. Offscreen, that is the window itself.
void window_screen_size_px(const Window *window, int *width, int *height);
// What the monitor's mode claims, or 0. platform/pacer.h measures it.
double window_nominal_refresh_hz(const Window *window);
// GL_RENDERER of the driver that was tried, even if it was then passed over, or "none".
const char *window_driver_name(const Window *window);
bool window_has_graphics_card(const Window *window); // a driver that is not known as software
GlFunction window_gl_function(const char *name);
// NULL for an OpenGL window. Otherwise the picture that the next swap shows, to be drawn whole for
// each frame: 0xAARRGGBB, top row first, with no padding, and aligned to 64 bytes. Its address and
// its size never change. Only the overlay heeds alpha, which is premultiplied.
uint32_t *window_pixels(Window *window);
void window_swap(Window *window);

typedef enum {
    WINDOW_KEY_DOWN,
    WINDOW_KEY_UP,
    WINDOW_TEXT, // only after window_accept_text
    WINDOW_MOUSE_MOVE,
    WINDOW_MOUSE_DOWN,
    WINDOW_MOUSE_UP,
    WINDOW_MOUSE_WHEEL,
    WINDOW_FOCUS_LOST,
    WINDOW_FOCUS_GAINED,
    WINDOW_RESIZED, // by the desktop; x_px and y_px are the new size
    WINDOW_QUIT,    // the window was closed, or Ctrl-C was typed in the terminal
} WindowEventKind;

typedef struct {
    WindowEventKind kind;
    // A key's name in lower case: "a", "1", "[", "space", "escape", "return", "backspace", "left",
    // "pageup", "f1". It follows the layout, but a key with no Latin name is called after its place
    // on a US keyboard. Shift and the locks do not change it, and the keypad's "1" is "1" too.
    char key[32];
    bool shift, ctrl, alt, repeat;
    char text[32];    // UTF-8
    int x_px, y_px;   // the pointer, from the top-left corner
    int dx_px, dy_px; // its move; for the wheel, dy_px is clicks away from the user
    int button;       // 1 left, 2 middle, 3 right; in a move, the first one held, or 0
} WindowEvent;

// Takes the next waiting event, if there is one. Only the thread that made the window may call it.
bool window_next_event(Window *window, WindowEvent *event);
void window_wait(Window *window, double longest_s); // until anything happens to it
// Off at first, because an input method can swallow keys while it is on.
void window_accept_text(Window *window, bool accept);
