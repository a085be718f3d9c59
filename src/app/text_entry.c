#include "app/text_entry.h"

#include <string.h>

bool event_is_key(const WindowEvent *event, const char *key) {
    return event->kind == WINDOW_KEY_DOWN && !strcmp(event->key, key);
}

bool event_is_enter(const WindowEvent *event) {
    return !event->repeat && event_is_key(event, "return");
}

bool text_entry_handle(TextEntry *entry, const WindowEvent *event) {
    size_t length = strlen(entry->text), added = strlen(event->text);
    if (event->kind == WINDOW_TEXT && length + added < sizeof entry->text) {
        memcpy(entry->text + length, event->text, added + 1);
        return true;
    }
    if (!event_is_key(event, "backspace") || length == 0) return false;
    do length--;
    while (length > 0 && ((unsigned char)entry->text[length] & 0xC0) == 0x80);
    entry->text[length] = '\0';
    return true;
}
