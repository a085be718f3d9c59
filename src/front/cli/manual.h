// The man page and the shell completion, made from the commands' own descriptions.
#pragma once

#include "base/buffer.h"

void manual_add_man_page(Buffer *out);
void manual_add_bash_completion(Buffer *out);
