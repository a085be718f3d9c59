// Params from the defaults, from a typed value, or from stored JSON.

#include "base/search.h"
#include "protocol/settings.h"

static bool holds_text(const ParamInfo *info) {
    return info->type == PARAM_COLOR || info->type == PARAM_TEXT || info->type == PARAM_FILE ||
           info->type == PARAM_LIGHTS || info->type == PARAM_WAVES;
}

Params params_default(void) {
    Arena arena = {0};
    Params params = {0};
    Settings defaults = settings_default(&arena, NULL);
    for (size_t i = 0; i < defaults.count; i++) {
        Setting setting = defaults.items[i];
        // The table's own text outlives the arena.
        if (holds_text(setting.info)) setting.value.text = setting.info->default_json;
        setting_apply(&setting, &params);
    }
    arena_release(&arena);
    return params;
}

bool params_set(Params *params, Arena *arena, const char *name, const char *value, Error *error) {
    Setting setting;
    if (!setting_parse(&setting, arena, name, value, error)) return false;
    setting_apply(&setting, params);
    return true;
}

bool params_set_words(Params *params, Arena *arena, const char *words, Error *error) {
    for (char *rest = arena_text(arena, words), *word; (word = search_cut(&rest, ' '));) {
        const char *name = search_cut(&word, '=');
        if (*name && !params_set(params, arena, name, word ? word : "", error)) return false;
    }
    return true;
}

static bool read_stored(Params *params, Arena *arena, Arena *scratch, const Json *member,
                        Error *error) {
    Setting setting;
    if (!setting_of_member(&setting, member, error)) return false;
    if (setting.info->type == PARAM_NUMBER && member->type == JSON_NUMBER) {
        param_set_number(params, setting.info, setting_converted(&setting, member->number));
        return true;
    }
    if (!setting_read(&setting, scratch, member, error)) return false;
    if (holds_text(setting.info)) setting.value.text = arena_text(arena, setting.value.text);
    setting_apply(&setting, params);
    return true;
}

bool params_from_json(Params *params, Arena *arena, const char *json, Error *error) {
    Arena scratch = {0};
    const Json *object = json_parse(&scratch, "stored parameters", json, error);
    bool ok = object && (object->type == JSON_OBJECT || JSON_FAIL(error, object, "not an object."));
    for (const Json *member = ok ? object->first : NULL; ok && member; member = member->next)
        ok = read_stored(params, arena, &scratch, member, error);
    arena_release(&scratch);
    return ok;
}
