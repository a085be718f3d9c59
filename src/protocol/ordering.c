// The keys that name factors: which are blocked, which are between subjects, and the reference.

#include "base/text.h"
#include "protocol/sections.h"

static bool find_factor(const Protocol *protocol, const Json *place, const char *name, int *index,
                        Error *error) {
    const char *names[LIMIT_FACTORS + 1] = {0};
    for (size_t i = 0; i < protocol->factor_count; i++) names[i] = protocol->factors[i].name;
    *index = text_find_word(name, names);
    if (*index >= 0) return true;
    Json named = *place;
    named.key = name;
    json_report_unknown_key(&named, "one of this protocol's factors", names, error);
    return false;
}

// The value is one factor's name, or a list of them.
static bool read_order(Protocol *protocol, const char *key, bool between, Error *error) {
    const Json *value = json_member(protocol->source, key);
    bool is_list = value && value->type == JSON_ARRAY;
    for (const Json *item = is_list ? value->first : value; item;
         item = is_list ? item->next : NULL) {
        const char *name = "";
        int index = 0;
        if (!json_text(item, &name, error) || !find_factor(protocol, item, name, &index, error))
            return false;
        Factor *factor = &protocol->factors[index];
        if (factor->order != FACTOR_MIXED)
            return JSON_FAIL(error, item, "%s is named twice under blocked and between. Keep one.",
                             factor->name);
        factor->order = between ? FACTOR_BETWEEN : FACTOR_BLOCKED;
    }
    return true;
}

static bool read_reference_level(Arena *arena, const Factor *factor, const Json *value,
                                 const char **label, Error *error) {
    const char **labels = ARENA_NEW(arena, const char *, factor->level_count + 1);
    double number = NAN;
    Error ignored;
    json_number(value, -INFINITY, INFINITY, &number, &ignored);
    for (size_t i = 0; i < factor->level_count; i++) {
        labels[i] = factor->labels[i];
        double level = NAN;
        if (text_to_number(labels[i], &level, &ignored) && level == number) *label = labels[i];
    }
    if (*label) return true;
    Json word = *value;
    if (value->type == JSON_BOOL) word.text = value->number != 0 ? "true" : "false";
    if (value->type == JSON_NUMBER) word.text = arena_printf(arena, "%.10g", number);
    word.key = arena_printf(arena, "the reference level of %s", factor->name);
    int index = 0;
    if (!json_choice(&word, labels, &index, error)) return false;
    *label = labels[index];
    return true;
}

static bool read_reference(Protocol *protocol, Error *error) {
    const Json *object = json_member(protocol->source, "reference");
    if (!object) return true;
    if (object->type != JSON_OBJECT)
        return JSON_FAIL(error, object,
                         "reference names a level of a factor: {\"weather\": \"clear\"}.");
    for (const Json *member = object->first; member; member = member->next) {
        int index = 0;
        if (!find_factor(protocol, member, member->key, &index, error) ||
            !read_reference_level(&protocol->arena, &protocol->factors[index], member,
                                  &protocol->reference[index], error))
            return false;
    }
    return true;
}

bool ordering_read(Protocol *protocol, Error *error) {
    return read_order(protocol, "blocked", false, error) &&
           read_order(protocol, "between", true, error) && read_reference(protocol, error);
}
