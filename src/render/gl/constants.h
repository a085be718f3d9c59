// Hands the C code's own macros to every shader, so that the back ends cannot drift apart.
#pragma once

#include "base/buffer.h"

void shader_constants_add(Buffer *source);
