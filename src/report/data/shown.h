// The values that a parameter took on the stored trials.
#pragma once

#include "base/arena.h"
#include "base/buffer.h"

enum { SHOWN_LIMIT = 5 };

// Starts as {0}, and holds either numbers or texts.
typedef struct {
    size_t count;  // of the different values that are kept
    bool has_more; // than could be kept
    double numbers[SHOWN_LIMIT], low, high;
    const char *texts[SHOWN_LIMIT];
} Shown;

void shown_note_number(Shown *shown, double number);
void shown_note_text(Shown *shown, Arena *arena, const char *text); // passes over an empty one
// "5 or 10 mph", or "45 to 55 m" when there were many.
const char *shown_numbers_text(Arena *arena, const Shown *shown, const char *unit);
// "day or dusk".
const char *shown_texts_text(Arena *arena, const Shown *shown);
