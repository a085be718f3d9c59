// What must be known of each character before a paragraph can be shaped: its direction, script and
// font, and whether a line may end after it.
#pragma once

#include <fribidi.h>
#include <hb.h>

#include "base/arena.h"
#include "text/fonts.h"

typedef struct {
    size_t count;
    uint32_t *characters;
    FriBidiCharType *bidi_types;
    FriBidiLevel *levels; // odd for right to left
    hb_script_t *scripts;
    Typeface **typefaces; // NULL where no font has the character
    bool *may_break_after;
    bool right_to_left;
    const char *language;
} Paragraph;

// `bytes` holds no "\n". With no letters of its own, it reads in the direction `otherwise_rtl`.
Paragraph paragraph_analyse(Arena *arena, Fonts *fonts, const char *bytes, size_t size, bool bold,
                            bool otherwise_rtl);
