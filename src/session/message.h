// A phrase that waits for the subject, page by page.
#pragma once

#include "protocol/protocol.h"

// It starts as {0}, and may be opened again and again.
typedef struct {
    const Protocol *protocol;
    Phrase phrase;
    Buffer whole;
    size_t page;
} Message;

typedef enum { MESSAGE_STAYS, MESSAGE_READ, MESSAGE_WANTS_INSTRUCTIONS } MessageTurn;

void message_open(Message *message, const Protocol *protocol, Phrase phrase,
                  const PhraseBlanks *blanks);
void message_release(Message *message);
// Space goes on and Backspace goes back. Behind each message that comes after the instructions
// lie the instructions, for a subject who has forgotten the keys.
MessageTurn message_press(Message *message, const char *key);
void message_describe(const Message *message, const PhraseBlanks *blanks, Buffer *text,
                      Buffer *prompt);
