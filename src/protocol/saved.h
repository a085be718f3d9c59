// {"saved": "NAME"} stands for a subject's own result from an earlier session. Until that is
// supplied, the parameter has its default.
#pragma once

#include "protocol/protocol.h"

// The first setting that uses each name, NULL-ended.
const Setting *const *saved_uses(const Protocol *protocol, Arena *arena);
// Puts the number wherever the name is used. Refuses one that is outside a parameter's range.
bool saved_supply(Protocol *protocol, const char *name, double number, Error *error);
