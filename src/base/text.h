// The one way in for text that people wrote or saved.
#pragma once

#include "base/arena.h"
#include "base/file_set.h"

// The file as valid UTF-8 with "\n" line ends and no byte-order mark, however it was saved.
const char *text_decode(Arena *arena, const SourceFile *file, Error *error);
bool text_is_utf8(const char *text);

// The bytes of the space that `text` starts with, or 0. No-break and zero-width spaces count.
size_t text_space_size(const char *text);
char *text_trimmed(Arena *arena, const char *text);
char *text_lower_case(Arena *arena, const char *text); // trimmed too, with accents composed
size_t text_character_count(const char *text);
// Whether two words match, letter case and surrounding spaces aside.
bool text_same_word(const char *a, const char *b);
// The place of `word` in a NULL-ended list, or -1.
int text_find_word(const char *word, const char *const *words);
// The word of a NULL-ended list that `word` is probably a slip for, or NULL.
const char *text_nearest_word(const char *word, const char *const *words);

bool text_starts_as_number(const char *text); // with a digit, after any sign or point
// Reads a number as people type it: "0,5", "+5", a typeset minus. Refuses what is ambiguous, with
// a message to which the caller adds the place.
bool text_to_number(const char *text, double *number, Error *error);
// The decimal mark that a number proves its writer to use: '.' or ',', else 0 as for "1,234".
char text_decimal_mark(const char *text);
// For a file whose decimal mark is known. With a mark of 0, "1,234" and "1.234" are both refused.
bool text_to_number_marked(const char *text, char mark, double *number, Error *error);
