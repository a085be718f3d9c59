// Fills the parameters, keys and phrases into protocols/templates/schema.json, which holds the
// shapes of the sections that have readers of their own.
#include <cJSON.h>

#include "base/memory.h"
#include "base/paths.h"
#include "protocol/adaptive.h"
#include "protocol/colors.h"
#include "protocol/keys.h"
#include "protocol/schema.h"
#include "protocol/sections.h"
#include "protocol/task_options.h"
#include "protocol/waves.h"

// The member at the end of a path of keys.
#define AT(object, ...) descend(object, (const char *const[]){__VA_ARGS__, NULL})

static cJSON *descend(cJSON *object, const char *const *keys) {
    for (; *keys; keys++) object = cJSON_GetObjectItemCaseSensitive(object, *keys);
    return object;
}

static cJSON *add_object(cJSON *list) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(list, object);
    return object;
}

static void add_words(cJSON *schema, const char *key, const char *const *words) {
    cJSON *list = cJSON_AddArrayToObject(schema, key);
    for (; *words; words++) cJSON_AddItemToArray(list, cJSON_CreateString(*words));
}

static void add_range(cJSON *schema, const char *type, double low, double high) {
    cJSON_AddStringToObject(schema, "type", type);
    cJSON_AddNumberToObject(schema, "minimum", low);
    cJSON_AddNumberToObject(schema, "maximum", high);
}

static cJSON *add_list(cJSON *schema, int fewest, int most) {
    cJSON_AddStringToObject(schema, "type", "array");
    cJSON_AddNumberToObject(schema, "minItems", fewest);
    cJSON_AddNumberToObject(schema, "maxItems", most);
    return cJSON_AddObjectToObject(schema, "items");
}

static void add_number_forms(cJSON *forms, double low, double high, bool may_be_saved) {
    add_range(add_object(forms), "number", low, high);
    cJSON *draw = add_object(forms);
    cJSON_AddStringToObject(draw, "type", "object");
    cJSON_AddFalseToObject(draw, "additionalProperties");
    cJSON_AddNumberToObject(draw, "minProperties", 1);
    cJSON_AddNumberToObject(draw, "maxProperties", 1);
    cJSON *kinds = cJSON_AddObjectToObject(draw, "properties");
    cJSON *uniform = cJSON_AddObjectToObject(kinds, "uniform");
    cJSON_AddStringToObject(uniform, "description", "[low, high]");
    add_range(add_list(uniform, 2, 2), "number", low, high);
    cJSON *exponential = cJSON_AddObjectToObject(kinds, "exponential");
    cJSON_AddStringToObject(exponential, "description", "[low, mean, high]");
    add_range(add_list(exponential, 3, 3), "number", low, high);
    if (!may_be_saved) return;
    cJSON *saved = cJSON_AddObjectToObject(kinds, "saved");
    cJSON_AddStringToObject(saved, "description", "The subject's result from an adjust session.");
    cJSON_AddStringToObject(saved, "type", "string");
}

static void add_color_forms(cJSON *forms, Palette palette) {
    add_words(add_object(forms), "enum", palette_names(palette));
    cJSON *code = add_object(forms);
    cJSON_AddStringToObject(code, "type", "string");
    cJSON_AddStringToObject(code, "pattern", "^#[0-9A-Fa-f]{6}$");
}

static void add_file_forms(cJSON *forms, Arena *arena, const ParamInfo *info) {
    cJSON *name = add_object(forms);
    cJSON_AddStringToObject(name, "type", "string");
    add_words(name, "examples", param_bundled_names(arena, info));
    if (info->type == PARAM_LIGHTS)
        cJSON_AddStringToObject(add_object(forms), "$ref", "#/definitions/light_configuration");
}

static void add_wave_forms(cJSON *forms) {
    add_words(add_object(forms), "enum", (const char *const[]){"none", NULL});
    cJSON *wave = add_list(add_object(forms), 0, WAVE_LIMIT);
    cJSON_AddStringToObject(wave, "type", "object");
    cJSON_AddFalseToObject(wave, "additionalProperties");
    add_words(wave, "required", (const char *const[]){"hz", "mph", NULL});
    cJSON *keys = cJSON_AddObjectToObject(wave, "properties");
    add_range(cJSON_AddObjectToObject(keys, "hz"), "number", WAVE_LOWEST_HZ, WAVE_HIGHEST_HZ);
    add_range(cJSON_AddObjectToObject(keys, "mph"), "number", 0, WAVE_LARGEST_MPH);
}

static void add_forms(cJSON *forms, Arena *arena, const Setting *named) {
    const ParamInfo *info = named->info;
    if (info->choices) add_words(add_object(forms), "enum", param_choices(arena, info));
    switch (info->type) {
    case PARAM_NUMBER:
    case PARAM_HOUR:
        add_number_forms(forms, setting_lowest(named), setting_highest(named),
                         info->type == PARAM_NUMBER);
        break;
    case PARAM_SWITCH: cJSON_AddStringToObject(add_object(forms), "type", "boolean"); break;
    case PARAM_COLOR: add_color_forms(forms, PALETTE_PAINT); break;
    case PARAM_FILE:
    case PARAM_LIGHTS: add_file_forms(forms, arena, info); break;
    case PARAM_WAVES: add_wave_forms(forms); break;
    case PARAM_TEXT:
        add_words(add_object(forms), "type", (const char *const[]){"string", "integer", NULL});
        break;
    case PARAM_CHOICE: break;
    }
    if (info->automatic)
        cJSON_AddItemToObject(add_object(forms), "enum", cJSON_Parse("[\"auto\", null]"));
}

static const char *description_of(Arena *arena, const Setting *named) {
    const ParamInfo *info = named->info;
    if (named->alias) return named->alias->sentence;
    const char *unit = *info->unit ? arena_printf(arena, " In %s.", info->unit) : "";
    const char *fallback = info->automatic ? info->automatic : info->default_json;
    return arena_printf(arena, "%s%s Default: %s.", info->sentence, unit,
                        *fallback ? fallback : "none");
}

static void add_parameter(cJSON *schema, Arena *arena, const char *name) {
    Setting named;
    setting_named(&named, name);
    const char *description = description_of(arena, &named);
    cJSON *value = cJSON_AddObjectToObject(AT(schema, "properties", "trial", "properties"), name);
    cJSON_AddStringToObject(value, "description", description);
    const char *fallback = named.alias ? NULL : named.info->default_json;
    if (fallback) {
        cJSON *parsed = cJSON_ParseWithOpts(fallback, NULL, true);
        cJSON_AddItemToObject(value, "default", parsed ? parsed : cJSON_CreateString(fallback));
    }
    add_forms(cJSON_AddArrayToObject(value, "anyOf"), arena, &named);

    cJSON *levels =
        cJSON_AddObjectToObject(AT(schema, "properties", "factors", "properties"), name);
    cJSON_AddStringToObject(levels, "description", description);
    cJSON_AddStringToObject(add_list(levels, 1, LIMIT_LEVELS), "$ref",
                            arena_printf(arena, "#/properties/trial/properties/%s", name));
    if (adaptive_can_set(named.info))
        cJSON_AddItemToArray(
            AT(schema, "properties", "adaptive", "properties", "parameter", "enum"),
            cJSON_CreateString(name));
}

static void add_key(cJSON *properties, const ProtocolKey *key) {
    cJSON *value = key->type == KEY_SECTION ? AT(properties, key->name)
                                            : cJSON_AddObjectToObject(properties, key->name);
    cJSON_AddStringToObject(value, "description", key->sentence);
    if (key->type == KEY_SWITCH) {
        cJSON_AddStringToObject(value, "type", "boolean");
        cJSON_AddBoolToObject(value, "default", key->fallback != 0);
    } else if (key->type != KEY_SECTION) {
        add_range(value, key->type == KEY_INTEGER ? "integer" : "number", key->low, key->high);
        if (key->fallback >= key->low) cJSON_AddNumberToObject(value, "default", key->fallback);
    }
}

static void add_phrase(cJSON *schema, Phrase phrase) {
    cJSON *value = cJSON_AddObjectToObject(AT(schema, "properties", "phrases", "properties"),
                                           PHRASE_NAMES[phrase]);
    add_words(value, "type", (const char *const[]){"string", "array", NULL});
    const char *common = phrase_default(NULL, phrase, true);
    if (*common) cJSON_AddStringToObject(value, "default", common);
}

static void add_task_option(cJSON *properties, const TaskOption *option) {
    cJSON *value = cJSON_AddObjectToObject(properties, option->name);
    cJSON_AddStringToObject(value, "description", option->sentence);
    switch (option->type) {
    case OPTION_NUMBER: add_range(value, "number", option->low, option->high); break;
    case OPTION_SWITCH: cJSON_AddStringToObject(value, "type", "boolean"); break;
    case OPTION_TEXT:
        add_words(value, "type", (const char *const[]){"string", "array", NULL});
        break;
    case OPTION_RANGE: add_range(add_list(value, 2, 2), "number", option->low, option->high); break;
    case OPTION_SETTINGS: cJSON_AddStringToObject(value, "$ref", "#/properties/trial"); break;
    case OPTION_REPEAT: {
        cJSON_AddStringToObject(value, "type", "object");
        add_words(value, "required", (const char *const[]){"every_s", NULL});
        cJSON *every =
            cJSON_AddObjectToObject(cJSON_AddObjectToObject(value, "properties"), "every_s");
        add_number_forms(cJSON_AddArrayToObject(every, "anyOf"), option->low, option->high, false);
        break;
    }
    case OPTION_PARAMETER:
        cJSON_AddStringToObject(value, "$ref", "#/properties/adaptive/properties/parameter");
        break;
    }
}

static void add_task(cJSON *schema, const TaskForm *form) {
    cJSON_AddItemToArray(AT(schema, "definitions", "task_kind", "enum"),
                         cJSON_CreateString(form->name));
    cJSON *keys = AT(schema, "properties", "keys", "properties");
    for (size_t i = 0; i < task_form_role_count(form); i++)
        if (!AT(keys, form->roles[i].name))
            cJSON_AddStringToObject(cJSON_AddObjectToObject(keys, form->roles[i].name), "$ref",
                                    "#/definitions/control");
}

static void fill(cJSON *schema, const TaskForm *const *forms) {
    Arena arena = {0};
    for (; *forms; forms++) add_task(schema, *forms);
    for (const TaskOption *option = task_options(); option->name; option++)
        add_task_option(AT(schema, "definitions", "task", "properties"), option);
    for (const ProtocolKey *key = protocol_keys(); key->name; key++)
        add_key(AT(schema, "properties"), key);
    for (const char *const *name = settings_names(&arena); *name; name++)
        add_parameter(schema, &arena, *name);
    for (Phrase phrase = 0; phrase < PHRASE_COUNT; phrase++) add_phrase(schema, phrase);
    add_words(AT(schema, "definitions", "control"), "examples", NAMED_KEYS);
    cJSON *color = AT(schema, "definitions", "lamp", "properties", "color");
    add_color_forms(cJSON_AddArrayToObject(color, "anyOf"), PALETTE_LAMP);
    arena_release(&arena);
}

bool schema_add_json(Buffer *out, const TaskForm *const *forms, Error *error) {
    char *path = path_bundled("protocols/templates/schema.json");
    char *text = path_read(path, LIMIT_TEXT_FILE_BYTES, NULL, error);
    cJSON *schema = text ? cJSON_Parse(text) : NULL;
    if (text && !schema)
        error_format(error, ERROR_FAILED, "%s is damaged. Install plowlab again.", path);
    free(path);
    free(text);
    if (!schema) return false;
    fill(schema, forms);
    char *printed = cJSON_Print(schema);
    buffer_printf(out, "%s\n", printed);
    cJSON_free(printed);
    cJSON_Delete(schema);
    return true;
}
