#include "app/run/saved_values.h"

#include "protocol/saved.h"

static bool look_up(Store *store, const SessionDef *wanted, const Setting *use, SavedValue *value,
                    Error *error) {
    value->name = use->saved;
    return store_saved_value(store, wanted, use->saved, &value->number, error) &&
           (!isnan(value->number) ||
            JSON_FAIL(
                error, use->source,
                "subject \"%s\" has no saved \"%s\" in this database. First let them finish a "
                "study whose task has \"save_as\": \"%s\", and then run this one as their next "
                "--session.",
                wanted->subject, use->saved, use->saved));
}

bool saved_values_supply(Study *study, Store *store, SessionDef *wanted, Findings *findings,
                         Error *error) {
    Protocol *protocol = study->protocol;
    const Setting *const *uses = saved_uses(protocol, &protocol->arena);
    size_t count = 0;
    while (uses[count]) count++;
    if (!count) return true;
    SavedValue *values = ARENA_NEW(&protocol->arena, SavedValue, count);
    for (size_t i = 0; i < count; i++) {
        if (!look_up(store, wanted, uses[i], &values[i], error) ||
            !saved_supply(protocol, values[i].name, values[i].number, error))
            return false;
        findings_message(findings, "This subject's %s is %g.", values[i].name, values[i].number);
    }
    wanted->values = values;
    wanted->value_count = count;
    design_destroy(study->design);
    study->design = design_create(protocol, study->assets, error);
    return study->design != NULL;
}
