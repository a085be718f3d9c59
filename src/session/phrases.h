// The protocol's phrases, with their blanks filled in.
#pragma once

#include "session/record.h"

typedef struct {
    const char *approach, *withdraw;
    int blocks_done, block_count;
} PhraseBlanks;

void phrase_add(Buffer *out, const char *phrase, const PhraseBlanks *blanks);
// What a practice trial is answered with, or PHRASE_COUNT for nothing.
Phrase phrase_for_outcome(Outcome outcome);
