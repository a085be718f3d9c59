// Private to the store: carrying renames, exclusions and notes through a merge. One that is in any
// of the files holds for them all.
#pragma once

#include "store/dataset/catalogue.h"

// Inside the store's transaction: gives the entry all that its file has about its subject.
void amendments_read(Entry *entry, Arena *arena);
// Gives the older copies of a renamed subject the new ID, and after a join the new code.
void amendments_follow_renames(Catalogue *catalogue);
// Sets the exclusion and the notes of each of one person's entries, from the amendments of them
// all.
void amendments_apply(Entry *entries, size_t count, Arena *arena);
