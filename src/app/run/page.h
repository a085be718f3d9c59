// A page of text for the subject, on the blank field that keeps their eyes adapted.
#pragma once

#include "app/station.h"

typedef struct {
    const char *text, *prompt;
    bool flush_left; // as a list needs; otherwise only prose is
    double progress; // 0-1; a bar shows it unless it is 0
} Page;

void page_draw(const Station *station, const Stage *stage, const Page *page);
