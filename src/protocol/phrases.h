// Everything that the subject reads, so that a study can run in any language.
#pragma once

#include "base/buffer.h"

struct Protocol;

// In each, a role's name in braces, such as {respond}, stands for its key.
typedef enum {
    PHRASE_INSTRUCTIONS,
    PHRASE_CONTINUE,
    PHRASE_BACK,
    PHRASE_PRACTICE,
    PHRASE_PRACTICE_AGAIN,
    PHRASE_MAIN,
    PHRASE_BREAK, // {done} and {total} stand for counts of blocks
    PHRASE_CORRECT,
    PHRASE_WRONG,
    PHRASE_TOO_EARLY,
    PHRASE_TOO_SLOW,
    PHRASE_PAUSED,
    PHRASE_FLASH_NOTICE,
    PHRASE_CONSENT_KEYS,
    PHRASE_QUESTION_KEYS,
    PHRASE_REFUSED, // why a question is asked again: {typed}, {least} and {most}
    PHRASE_DECLINED,
    PHRASE_THANKS,
    PHRASE_ANSWER_KEYS, // under a task's question
    PHRASE_TRUTH,       // feedback on an amount: {answer} and {truth}
    PHRASE_COUNT,
} Phrase;

// What fills a phrase's placeholders, besides the task's own {question}, {low} and {high}.
typedef struct {
    const char *const *labels; // of each role's key
    double done, total, answer, truth;
    const char *typed;
    double least, most;
} PhraseBlanks;

void phrase_add(Buffer *out, const struct Protocol *protocol, Phrase phrase,
                const PhraseBlanks *blanks);
