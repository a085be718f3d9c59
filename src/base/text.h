// The one way in for text that people wrote or saved.
#pragma once

#include "base/arena.h"
#include "base/file_set.h"

// The file as valid UTF-8 with "\n" line ends and no byte-order mark, however it was saved.
const char *text_decode(Arena *arena, const SourceFile *file, Error *error);
// Whether two words match, letter case and surrounding spaces aside.
bool text_same_word(const char *a, const char *b);
// Reads a number as people type it: "0,5", "+5", a typeset minus. Refuses what is ambiguous, with
// a message to which the caller adds the place.
bool text_to_number(const char *text, double *number, Error *error);
// The word of a NULL-ended list that `word` is probably a slip for, or NULL.
const char *text_nearest_word(const char *word, const char *const *words);
