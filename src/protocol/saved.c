#include "protocol/saved.h"

#include <string.h>

#include "base/memory.h"

typedef struct {
    Setting **items;
    size_t count, capacity;
} Uses;

// Settings are constant to all others, but they lie in the protocol's own arena.
static void add_uses(Uses *uses, const Settings *settings) {
    for (size_t i = 0; settings && i < settings->count; i++) {
        if (!settings->items[i].saved) continue;
        RESERVE(uses->items, uses->capacity, uses->count + 1);
        uses->items[uses->count++] = (Setting *)&settings->items[i];
    }
}

static Uses all_uses(const Protocol *protocol) {
    Uses uses = {0};
    add_uses(&uses, protocol->trial);
    for (size_t i = 0; i < protocol->factor_count; i++)
        for (size_t level = 0; level < protocol->factors[i].level_count; level++)
            add_uses(&uses, &protocol->factors[i].levels[level]);
    add_uses(&uses, protocol->task.standard);
    add_uses(&uses, protocol->overrides);
    return uses;
}

const Setting *const *saved_uses(const Protocol *protocol, Arena *arena) {
    Uses uses = all_uses(protocol);
    const Setting **firsts = ARENA_NEW(arena, const Setting *, uses.count + 1);
    for (size_t i = 0; i < uses.count; i++) {
        const Setting **first = firsts;
        while (*first && strcmp((*first)->saved, uses.items[i]->saved) != 0) first++;
        if (!*first) *first = uses.items[i];
    }
    free((void *)uses.items);
    return firsts;
}

static bool supply(Setting *setting, double number, Error *error) {
    if (number < setting_lowest(setting) || number > setting_highest(setting))
        return JSON_FAIL(error, setting->source,
                         "this subject's \"%s\" is %g, but %s goes only from %g to %g. Measure it "
                         "again, within that range.",
                         setting->saved, number,
                         setting->source->key ? setting->source->key : setting->info->name,
                         setting_lowest(setting), setting_highest(setting));
    double converted = setting_converted(setting, number);
    setting->draw = (Draw){DRAW_FIXED, converted, converted, converted};
    setting->is_number = true;
    return true;
}

bool saved_supply(Protocol *protocol, const char *name, double number, Error *error) {
    Uses uses = all_uses(protocol);
    bool ok = true;
    for (size_t i = 0; ok && i < uses.count; i++)
        if (!strcmp(uses.items[i]->saved, name)) ok = supply(uses.items[i], number, error);
    free((void *)uses.items);
    return ok;
}
