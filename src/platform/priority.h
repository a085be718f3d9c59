// Real-time priority for the calling thread, where the system allows it.
#pragma once

#include <stdbool.h>

// Stamping a key outranks showing a frame.
typedef enum { PRIORITY_SWAP = 30, PRIORITY_INPUT = 45 } Priority;

bool priority_raise(Priority priority); // false where it is not allowed
void priority_restore(void);
bool priority_is_allowed(void);
extern const char PRIORITY_ADVICE[]; // for when it is not
