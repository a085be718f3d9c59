#include "store/sessions/meaning.h"

#include <string.h>

#include "base/text.h"

// Only an editor reads "$schema". The rest is read by people or waits for them, and changes no
// trial.
static bool counts(const Json *member, Wording wording) {
    static const char *const words[] = {"title", "instructions",         "phrases", "ethics",
                                        "font",  "pause_after_timeouts", NULL};
    const Json *owner = member->parent;
    if (!member->key) return true;
    if (!owner->parent && text_same_word(member->key, "$schema")) return false;
    if (wording == WITH_WORDING) return true;
    if (!owner->parent) return text_find_word(member->key, words) < 0;
    return owner->parent->parent || !owner->key || !text_same_word(owner->key, "task") ||
           !text_same_word(member->key, "question");
}

static const Json *next_counted(const Json *item, Wording wording) {
    while (item && !counts(item, wording)) item = item->next;
    return item;
}

static bool differs(JsonDifference difference) {
    return difference.before || difference.now;
}

static JsonDifference compare_by_key(const Json *before, const Json *now, Wording wording) {
    for (const Json *item = now->first; (item = next_counted(item, wording)); item = item->next) {
        JsonDifference found =
            meaning_first_difference(json_member(before, item->key), item, wording);
        if (differs(found)) return found;
    }
    for (const Json *item = before->first; (item = next_counted(item, wording)); item = item->next)
        if (!json_member(now, item->key)) return (JsonDifference){item, NULL};
    return (JsonDifference){0};
}

// The order of factors and of levels decides the plan.
static JsonDifference compare_in_order(const Json *before, const Json *now, Wording wording) {
    for (before = before->first, now = now->first;; before = before->next, now = now->next) {
        before = next_counted(before, wording);
        now = next_counted(now, wording);
        if (!before || !now || (now->key && strcmp(before->key, now->key) != 0))
            return (JsonDifference){before, now};
        JsonDifference found = meaning_first_difference(before, now, wording);
        if (differs(found)) return found;
    }
}

JsonDifference meaning_first_difference(const Json *before, const Json *now, Wording wording) {
    bool same = before && now && before->type == now->type;
    if (same && now->type == JSON_OBJECT && !now->parent)
        return compare_by_key(before, now, wording);
    if (same && (now->type == JSON_OBJECT || now->type == JSON_ARRAY))
        return compare_in_order(before, now, wording);
    if (same && now->type == JSON_TEXT) same = strcmp(before->text, now->text) == 0;
    if (same && now->type != JSON_TEXT) same = before->number == now->number;
    return same ? (JsonDifference){0} : (JsonDifference){before, now};
}

bool meaning_is_same(const Json *before, const Json *now, Wording wording) {
    return !differs(meaning_first_difference(before, now, wording));
}
