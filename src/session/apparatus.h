// The display and the input of one sitting, and the table that describes them. A resumed session
// has several sittings. The rows are in apparatus.def.
#pragma once

#include "base/arena.h"

typedef enum { CERTAINTY_UNKNOWN, CERTAINTY_NO, CERTAINTY_YES } Certainty;

#define FACT_TYPE_SIZE int
#define FACT_TYPE_COUNT int
#define FACT_TYPE_NUMBER double
#define FACT_TYPE_FLAG bool
#define FACT_TYPE_ANSWER Certainty
#define FACT_TYPE_WORDS const char *

typedef struct { // NOLINT(clang-analyzer-optin.performance.Padding): in the table's order
#define FACT(kind, name, ...) FACT_TYPE_##kind name;
#include "session/apparatus.def"
#undef FACT
} Apparatus;

// Each fact's place in the table, as FACT_AT(synced).
#define FACT_AT(name) FACT_AT_##name
enum {
#define FACT(kind, name, ...) FACT_AT(name),
#include "session/apparatus.def"
#undef FACT
    FACT_TOTAL
};

typedef enum { FACT_SIZE, FACT_COUNT, FACT_NUMBER, FACT_FLAG, FACT_ANSWER, FACT_WORDS } FactKind;
typedef enum { FACT_LAST, FACT_ALL, FACT_EACH, FACT_PRIVATE } FactInSession;

typedef struct {
    const char *name;
    FactKind kind;
    size_t offset;    // in Apparatus
    const char *unit; // "" for none
    FactInSession in_session;
    const char *sentence;
} FactInfo;

const FactInfo *fact_at(size_t index);
// FACT_WORDS is reached as a text. The rest are numbers, in which yes is 1 and unknown is NAN.
const char *fact_text(const Apparatus *apparatus, const FactInfo *info);
double fact_number(const Apparatus *apparatus, const FactInfo *info);
void fact_set_text(Apparatus *apparatus, const FactInfo *info, const char *text);
void fact_set_number(Apparatus *apparatus, const FactInfo *info, double number);

// Adds a later sitting to what is known of the session as a whole, by each fact's `in_session`.
void apparatus_add_sitting(Apparatus *whole, const Apparatus *later, Arena *arena);
