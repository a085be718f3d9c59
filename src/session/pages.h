// A long text, cut into pages that each fit a screen at a size that is easy to read.
#pragma once

#include "base/buffer.h"

size_t pages_count(const char *text); // at least 1
// Adds the page, from 0, to `out`.
void pages_add_text(Buffer *out, const char *text, size_t page);
// Adds "2 / 3" and a gap, which need no translating, unless there is only one page.
void pages_add_place(Buffer *out, const char *text, size_t page);
