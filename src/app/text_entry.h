// A line that the experimenter types into the window.
#pragma once

#include "platform/window.h"

typedef struct {
    char text[256];
} TextEntry;

// Takes typed text and Backspace. Returns whether the event changed the line.
bool text_entry_handle(TextEntry *entry, const WindowEvent *event);
bool event_is_key(const WindowEvent *event, const char *key);
bool event_is_enter(const WindowEvent *event);
