#include "report/data/shown.h"

#include <math.h>
#include <string.h>

#include "report/prose/wording.h"

void shown_note_number(Shown *shown, double number) {
    if (isnan(number)) return;
    shown->low = shown->count ? fmin(shown->low, number) : number;
    shown->high = shown->count ? fmax(shown->high, number) : number;
    size_t place = 0;
    while (place < shown->count && shown->numbers[place] < number) place++;
    if (place < shown->count && shown->numbers[place] == number) return;
    shown->has_more = shown->count == SHOWN_LIMIT;
    if (shown->has_more) return;
    for (size_t i = shown->count++; i > place; i--) shown->numbers[i] = shown->numbers[i - 1];
    shown->numbers[place] = number;
}

void shown_note_text(Shown *shown, Arena *arena, const char *text) {
    if (!*text) return;
    for (size_t i = 0; i < shown->count; i++)
        if (strcmp(shown->texts[i], text) == 0) return;
    shown->has_more = shown->count == SHOWN_LIMIT;
    if (!shown->has_more) shown->texts[shown->count++] = arena_text(arena, text);
}

const char *shown_numbers_text(Arena *arena, const Shown *shown, const char *unit) {
    if (shown->count == 0) return WORDING_MISSING;
    Buffer text = {0};
    if (shown->has_more)
        buffer_printf(&text, "%s to %s", wording_brief(arena, shown->low, 3),
                      wording_brief(arena, shown->high, 3));
    for (size_t i = 0; i < shown->count && !shown->has_more; i++) {
        if (i > 0) buffer_add(&text, i + 1 == shown->count ? " or " : ", ");
        buffer_add(&text, wording_brief(arena, shown->numbers[i], 4));
    }
    return wording_with_unit(arena, wording_keep(arena, &text), unit);
}

const char *shown_texts_text(Arena *arena, const Shown *shown) {
    if (shown->count == 0) return WORDING_MISSING;
    Buffer text = {0};
    for (size_t i = 0; i < shown->count; i++)
        buffer_printf(&text, "%s%s", i ? " or " : "", shown->texts[i]);
    if (shown->has_more) buffer_add(&text, ", among others");
    return wording_keep(arena, &text);
}
