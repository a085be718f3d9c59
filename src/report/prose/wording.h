// Numbers, names and lists as a reader expects them. All of it is plain text, kept in the arena.
#pragma once

#include "base/arena.h"
#include "base/buffer.h"

#define WORDING_MISSING "–"
#define WORDING_SMALLEST_P 0.001

const char *wording_fixed(Arena *arena, double number, int decimals);
const char *wording_signed(Arena *arena, double number, int decimals);
// To three figures, or a whole number: "2.50", "120".
const char *wording_rounded(Arena *arena, double number);
// To at most so many figures, or a whole number: "2.5", "10,000".
const char *wording_brief(Arena *arena, double number, int figures);
const char *wording_whole(Arena *arena, size_t count);                   // "32,000"
const char *wording_count(Arena *arena, size_t count, const char *noun); // "1 trial", "2 trials"
const char *wording_share(Arena *arena, size_t part, size_t whole);      // "12.5%"
const char *wording_percent(Arena *arena, double share);                 // the same
const char *wording_p(Arena *arena, double p);                           // "0.012", "< 0.001"
const char *wording_shortened(Arena *arena, const char *text, size_t characters);
const char *wording_capitalised(Arena *arena, const char *text);
bool wording_begins_character(char byte);

// "visibility_m" has the name "visibility" and the unit "m". The unit may be empty.
const char *wording_name(Arena *arena, const char *parameter);
const char *wording_unit(const char *parameter);
const char *wording_title(Arena *arena, const char *parameter); // "visibility (m)"
const char *wording_unit_after(Arena *arena, const char *name, const char *unit); // the same
const char *wording_with_unit(Arena *arena, const char *number, const char *unit);
// Adds what goes before this item of "a, b and c".
void wording_add_separator(Buffer *list, size_t index, size_t count);
// Moves a buffer's text into the arena, and releases the buffer.
const char *wording_keep(Arena *arena, Buffer *buffer);
