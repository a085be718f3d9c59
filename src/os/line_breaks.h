// Where a line of text may end, by Unicode's rules.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void line_breaks_find(const uint32_t *characters, size_t count, bool *may_break_after);
