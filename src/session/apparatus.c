#include "session/apparatus.h"

#include <assert.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

static const FactInfo TABLE[] = {
#define FACT(kind, field, in, over, help)                                                          \
    {#field, FACT_##kind, offsetof(Apparatus, field), (in), FACT_##over, (help)},
#include "session/apparatus.def"
};

const FactInfo *fact_at(size_t index) {
    assert(index < FACT_TOTAL);
    return &TABLE[index];
}

const char *fact_text(const Apparatus *apparatus, const FactInfo *info) {
    assert(info->kind == FACT_WORDS);
    return *(const char *const *)((const char *)apparatus + info->offset);
}

void fact_set_text(Apparatus *apparatus, const FactInfo *info, const char *text) {
    assert(info->kind == FACT_WORDS);
    *(const char **)((char *)apparatus + info->offset) = text;
}

static double unknown_if_zero(double number) {
    return number == 0 ? NAN : number;
}

double fact_number(const Apparatus *apparatus, const FactInfo *info) {
    assert(info->kind != FACT_WORDS);
    const void *field = (const char *)apparatus + info->offset;
    switch (info->kind) {
    case FACT_SIZE: return unknown_if_zero(*(const int *)field);
    case FACT_COUNT: return *(const int *)field;
    case FACT_FLAG: return *(const bool *)field;
    case FACT_ANSWER: return unknown_if_zero(*(const Certainty *)field) - CERTAINTY_NO;
    default: return unknown_if_zero(*(const double *)field);
    }
}

void fact_set_number(Apparatus *apparatus, const FactInfo *info, double number) {
    assert(info->kind != FACT_WORDS);
    void *field = (char *)apparatus + info->offset;
    Certainty certainty = number > 0 ? CERTAINTY_YES : CERTAINTY_NO;
    switch (info->kind) {
    case FACT_SIZE:
    case FACT_COUNT: *(int *)field = fabs(number) <= INT32_MAX ? (int)number : 0; break;
    case FACT_FLAG: *(bool *)field = number > 0; break;
    case FACT_ANSWER: *(Certainty *)field = isnan(number) ? CERTAINTY_UNKNOWN : certainty; break;
    default: *(double *)field = number;
    }
}

static const char *with_text(const char *list, const char *text, Arena *arena) {
    if (!list || !text) return list ? list : text;
    bool listed = strstr(arena_printf(arena, "; %s; ", list), arena_printf(arena, "; %s; ", text));
    return listed ? list : arena_printf(arena, "%s; %s", list, text);
}

void apparatus_add_sitting(Apparatus *whole, const Apparatus *later, Arena *arena) {
    const Apparatus before = *whole;
    *whole = *later;
    for (const FactInfo *info = TABLE; info < TABLE + FACT_TOTAL; info++) {
        if (info->in_session == FACT_EACH) {
            const char *each = with_text(fact_text(&before, info), fact_text(later, info), arena);
            fact_set_text(whole, info, each);
        } else if (info->in_session == FACT_ALL) {
            double then = fact_number(&before, info), now = fact_number(later, info);
            fact_set_number(whole, info, then == 0 || now == 0 ? 0 : then * now);
        }
    }
}
