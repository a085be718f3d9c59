// A window with an OpenGL 3.3 core context, current on the thread that made it.
#pragma once

#include "base/error.h"

typedef struct Window Window;

typedef enum {
    WINDOW_FULL_SCREEN,
    WINDOW_FRAMED,
    WINDOW_OFFSCREEN, // needs no display
} WindowKind;

typedef struct {
    WindowKind kind;
    const char *title;
    int width, height; // unless full screen
    int display;
    bool show_cursor;
} WindowDef;

typedef void (*GlFunction)(void);

// Only WINDOW_OFFSCREEN is ever invisible: the others fail where there is no display.
Window *window_create(const WindowDef *def, Error *error);
void window_destroy(Window *window);
void window_size_px(const Window *window, int *width, int *height);
GlFunction window_gl_function(const char *name);
void window_swap(Window *window);
