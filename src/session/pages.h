// A long text, cut into pages that each fit a screen at a size that is easy to read. A heading or a
// "---" starts a new page, and no page has two pictures (protocol/page_text.h).
#pragma once

#include "protocol/protocol.h"

size_t pages_count(const char *text); // at least 1
// Adds the page, from 0, to `out`, under the heading that it follows.
void pages_add_text(Buffer *out, const char *text, size_t page);
// Adds a line to a prompt: "2 / 3", which needs no translating, unless there is only one page, and
// how to go back if there is a page before this one.
void pages_add_way_back(Buffer *prompt, const Protocol *protocol, const char *text, size_t page,
                        bool follows_another);
