#include "session/message.h"

#include <string.h>

#include "session/pages.h"

void message_open(Message *message, const Protocol *protocol, Phrase phrase,
                  const PhraseBlanks *blanks) {
    *message = (Message){protocol, phrase, message->whole, 0};
    buffer_clear(&message->whole);
    phrase_add(&message->whole, protocol, phrase, blanks);
}

void message_release(Message *message) {
    buffer_release(&message->whole);
}

static bool follows_instructions(const Message *message) {
    return message->phrase != PHRASE_FLASH_NOTICE && message->phrase != PHRASE_INSTRUCTIONS;
}

MessageTurn message_press(Message *message, const char *key) {
    if (!strcmp(key, "space")) {
        if (message->page + 1 == pages_count(buffer_text(&message->whole))) return MESSAGE_READ;
        message->page++;
    } else if (!strcmp(key, "backspace")) {
        if (message->page == 0 && follows_instructions(message)) return MESSAGE_WANTS_INSTRUCTIONS;
        message->page -= message->page > 0;
    }
    return MESSAGE_STAYS;
}

void message_describe(const Message *message, const PhraseBlanks *blanks, Buffer *text,
                      Buffer *prompt) {
    const char *whole = buffer_text(&message->whole);
    pages_add_text(text, whole, message->page);
    phrase_add(prompt, message->protocol, PHRASE_CONTINUE, blanks);
    pages_add_way_back(prompt, message->protocol, whole, message->page,
                       follows_instructions(message));
}
