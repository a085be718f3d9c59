#include "protocol/settings.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "protocol/colors.h"
#include "protocol/lights.h"
#include "protocol/waves.h"

bool setting_named(Setting *setting, const char *name) {
    *setting = (Setting){.info = param_find(name)};
    for (const ParamAlias *alias = param_aliases(); !setting->info && alias->name; alias++)
        if (text_same_word(name, alias->name))
            *setting = (Setting){param_at(alias->param), .alias = alias};
    return setting->info != NULL;
}

const char *const *settings_names(Arena *arena) {
    size_t count = PARAM_COUNT;
    while (param_aliases()[count - PARAM_COUNT].name) count++;
    const char **names = ARENA_NEW(arena, const char *, count + 1);
    for (size_t i = 0; i < count; i++)
        names[i] = i < PARAM_COUNT ? param_at(i)->name : param_aliases()[i - PARAM_COUNT].name;
    return names;
}

bool setting_of_member(Setting *setting, const Json *member, Error *error) {
    if (setting_named(setting, member->key)) return true;
    Arena arena = {0};
    json_report_unknown_key(member, "a parameter", settings_names(&arena), error);
    arena_release(&arena);
    return false;
}

const char *setting_name(const Setting *setting) {
    return setting->alias ? setting->alias->name : setting->info->name;
}

double setting_converted(const Setting *setting, double number) {
    return setting->alias ? number * setting->alias->times / setting->alias->over : number;
}

double setting_value_in(const Setting *setting, const Params *params) {
    // Nine digits hide the error of converting there and back, so that 60 km/h is 60 again.
    char digits[32];
    snprintf(digits, sizeof digits, "%.9g",
             param_number(params, setting->info) / setting_converted(setting, 1));
    return strtod(digits, NULL);
}

double setting_lowest(const Setting *setting) {
    return setting->info->low / setting_converted(setting, 1);
}

double setting_highest(const Setting *setting) {
    if (setting->alias && setting->alias->high > 0) return setting->alias->high;
    return setting->info->high / setting_converted(setting, 1);
}

static bool read_number(Setting *setting, const Json *value, Error *error) {
    Draw *draw = &setting->draw;
    if (!draw_read(value, setting_lowest(setting), setting_highest(setting), draw, error))
        return false;
    draw->low = setting_converted(setting, draw->low);
    draw->middle = setting_converted(setting, draw->middle);
    draw->high = setting_converted(setting, draw->high);
    setting->is_number = true;
    return true;
}

static bool read_hour(Setting *setting, Arena *arena, const Json *value, Error *error) {
    if (value->text && strchr(value->text, ':'))
        return JSON_FAIL(error, value, "%s takes hours as a number: 17:30 is 17.5.",
                         setting->info->name);
    if (!value->text || strpbrk(value->text, "0123456789"))
        return read_number(setting, value, error);
    int kind = 0;
    if (!json_choice(value, param_choices(arena, setting->info), &kind, error)) return false;
    setting->value.time = (TimeOfDay){.kind = (unsigned)kind};
    return true;
}

// One spelling for each light configuration, however it was typed.
static void add_plain_json(Buffer *out, Arena *arena, const Json *value) {
    double number = value->number;
    Error ignored;
    bool is_prose =
        value->key && (text_same_word(value->key, "name") || text_same_word(value->key, "title"));
    if (value->type == JSON_ARRAY || value->type == JSON_OBJECT) {
        buffer_add_char(out, value->type == JSON_ARRAY ? '[' : '{');
        for (const Json *item = value->first; item; item = item->next) {
            if (item->key) buffer_printf(out, "\"%s\":", item->lower_case_key);
            add_plain_json(out, arena, item);
            if (item->next) buffer_add_char(out, ',');
        }
        buffer_add_char(out, value->type == JSON_ARRAY ? ']' : '}');
    } else if (value->type == JSON_NULL) {
        buffer_add(out, "null");
    } else if (value->text && (is_prose || !text_to_number(value->text, &number, &ignored))) {
        buffer_add_json_text(out, is_prose ? value->text : text_lower_case(arena, value->text));
    } else {
        buffer_add_number(out, number);
    }
}

static bool read_lights_object(Arena *arena, const Json *value, const char **text, Error *error) {
    Lights *lights = NEW(Lights, 1);
    bool ok = lights_from_json(value, lights, error);
    free(lights);
    if (!ok) return false;
    Arena scratch = {0};
    Buffer json = {0};
    add_plain_json(&json, &scratch, value);
    *text = arena_text(arena, buffer_text(&json));
    buffer_release(&json);
    arena_release(&scratch);
    return true;
}

// A name with no folder and no extension is a bundled one, whose letter case means nothing.
static bool read_file_name(Arena *arena, const Json *value, const char **name, Error *error) {
    if (!json_label(arena, value, name, error)) return false;
    if (!**name || **name == '{')
        return JSON_FAIL(error, value, "%s needs a bundled name or a file's path.",
                         json_name(value));
    if (!strpbrk(*name, "./\\")) *name = text_lower_case(arena, *name);
    return true;
}

static bool read_paint(Arena *arena, const Json *value, const char **text, Error *error) {
    Color color;
    if (!palette_read(PALETTE_PAINT, value, &color, error)) return false;
    *text = text_lower_case(arena, value->text);
    return true;
}

static void unset(Setting *setting) {
    if (setting->info->type == PARAM_CHOICE)
        setting->value.choice = -1;
    else
        setting->value.unset = NAN;
}

static bool read_number_or_word(Setting *setting, Arena *arena, const Json *value, Error *error) {
    const ParamInfo *info = setting->info;
    if (!info->choices || !value->text || strpbrk(value->text, "0123456789"))
        return read_number(setting, value, error);
    unset(setting);
    return text_same_word(text_trimmed(arena, value->text), info->choices) ||
           JSON_FAIL(error, value, "%s is a number from %g to %g, or \"%s\", and not \"%s\".",
                     info->name, info->low, info->high, info->choices, value->text);
}

// A list, such as a route's roads, is kept with commas between its items.
static bool read_labels(Arena *arena, const Json *value, const char **text, Error *error) {
    if (value->type != JSON_ARRAY) return json_label(arena, value, text, error);
    Buffer list = {0};
    const Json *item = value->first;
    for (; item && json_label(arena, item, text, error); item = item->next)
        buffer_printf(&list, "%s%s", list.length ? "," : "", *text);
    *text = arena_text(arena, buffer_text(&list));
    buffer_release(&list);
    return !item;
}

// It takes the parameter's default, until a subject's own number is supplied.
static bool read_saved(Setting *setting, Arena *arena, const Json *value, Error *error) {
    static const char *const KEYS[] = {"saved", NULL};
    const ParamInfo *info = setting->info;
    const ParamAlias *alias = setting->alias;
    const char *name = "";
    if (!json_only_keys(value, KEYS, error) || !json_label(arena, value->first, &name, error))
        return false;
    if (!*name) return JSON_FAIL(error, value, "saved needs the name that a task gave as save_as.");
    if (!setting_parse(setting, arena, info->name, info->automatic ? "auto" : info->default_json,
                       error))
        return false;
    setting->alias = alias;
    setting->source = value;
    setting->saved = text_lower_case(arena, name);
    return true;
}

bool setting_read(Setting *setting, Arena *arena, const Json *value, Error *error) {
    const ParamInfo *info = setting->info;
    const char **text = &setting->value.text;
    setting->source = value;
    if (info->automatic &&
        (value->type == JSON_NULL || (value->text && (text_same_word(value->text, "auto") ||
                                                      text_same_word(value->text, "null"))))) {
        unset(setting);
        return true;
    }
    if (info->type == PARAM_NUMBER && value->type == JSON_OBJECT && json_member(value, "saved"))
        return read_saved(setting, arena, value, error);
    switch (info->type) {
    case PARAM_NUMBER: return read_number_or_word(setting, arena, value, error);
    case PARAM_HOUR: return read_hour(setting, arena, value, error);
    case PARAM_SWITCH: return json_bool(value, &setting->value.on, error);
    case PARAM_COLOR: return read_paint(arena, value, text, error);
    case PARAM_TEXT: return read_labels(arena, value, text, error);
    case PARAM_WAVES: return waves_read(arena, value, text, error);
    case PARAM_CHOICE:
        return json_choice(value, param_choices(arena, info), &setting->value.choice, error);
    case PARAM_LIGHTS:
    case PARAM_FILE: break;
    }
    if (info->type == PARAM_LIGHTS && value->type == JSON_OBJECT)
        return read_lights_object(arena, value, text, error);
    if (info->type == PARAM_LIGHTS && !value->text)
        return JSON_FAIL(
            error, value,
            "lights is a bundled name such as \"off\", a file, or {\"lamps\": [...]}.");
    return read_file_name(arena, value, text, error);
}

bool setting_parse(Setting *setting, Arena *arena, const char *name, const char *value,
                   Error *error) {
    Json *member = ARENA_NEW(arena, Json, 1);
    const char *word = text_trimmed(arena, value);
    *member = (Json){JSON_TEXT, .file = "--set", .key = text_trimmed(arena, name), .text = word};
    if (!setting_of_member(setting, member, error)) return false;
    if (!text_is_utf8(word)) return JSON_FAIL(error, member, "the value of %s is not UTF-8.", name);
    if (*word && strchr("{[\"", *word)) {
        Buffer wrapped = {0};
        buffer_printf(&wrapped, "{\"%s\": %s}", member->key, word);
        const Json *object = json_parse(arena, member->file, buffer_text(&wrapped), error);
        buffer_release(&wrapped);
        if (!object) return false;
        if (object->count > 1) return JSON_FAIL(error, member, "%s takes one value.", name);
        *member = *object->first;
        member->line = 0;
    }
    return setting_read(setting, arena, member, error);
}

void setting_apply(const Setting *setting, Params *params) {
    if (setting->is_number)
        param_set_number(params, setting->info, setting->draw.middle);
    else
        memcpy((char *)params + setting->info->offset, &setting->value, setting->info->size);
}

const Setting *settings_find(const Settings *settings, const ParamInfo *info) {
    for (size_t i = 0; i < settings->count; i++)
        if (settings->items[i].info == info) return &settings->items[i];
    return NULL;
}

bool settings_read(Settings *settings, Arena *arena, const Json *object, Error *error) {
    *settings = (Settings){0};
    if (!object) return true;
    if (object->type != JSON_OBJECT)
        return JSON_FAIL(error, object,
                         "%s must be an object of parameters, such as {\"visibility_m\": 120}.",
                         json_name(object));
    Setting *items = ARENA_NEW(arena, Setting, object->count);
    settings->items = items;
    for (const Json *member = object->first; member; member = member->next, settings->count++) {
        Setting *setting = &items[settings->count];
        if (!setting_of_member(setting, member, error)) return false;
        const Setting *twin = settings_find(settings, setting->info);
        if (twin)
            return JSON_FAIL(error, member, "%s is given twice, as \"%s\" and \"%s\". Remove one.",
                             setting->info->name, twin->source->key, member->key);
        if (!setting_read(setting, arena, member, error)) return false;
    }
    return true;
}

Settings settings_default(Arena *arena, const char *changes) {
    Setting *items = ARENA_NEW(arena, Setting, PARAM_COUNT);
    Error error;
    Settings changed;
    bool read = settings_read(
        &changed, arena, changes ? json_parse(arena, "defaults", changes, &error) : NULL, &error);
    for (size_t i = 0; i < PARAM_COUNT; i++) {
        const ParamInfo *info = param_at(i);
        const Setting *change = settings_find(&changed, info);
        if (change)
            items[i] = *change;
        else
            read &= setting_parse(&items[i], arena, info->name,
                                  info->automatic ? "auto" : info->default_json, &error);
        items[i].source = NULL;
    }
    assert(read);
    return (Settings){PARAM_COUNT, items};
}
