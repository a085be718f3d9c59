#include "app/pilot/settings.h"

#include <stdio.h>
#include <string.h>

#include "base/file_set.h"
#include "base/maths.h"
#include "base/memory.h"
#include "base/text.h"

enum { WORD_LIMIT = 64 };

static void copy_param(Params *to, const Params *from, const ParamInfo *info) {
    memcpy((char *)to + info->offset, (const char *)from + info->offset, info->size);
}

static bool same_param(const Params *a, const Params *b, const ParamInfo *info) {
    Buffer first = {0}, second = {0};
    param_add_json(&first, a, info);
    param_add_json(&second, b, info);
    bool same = !strcmp(buffer_text(&first), buffer_text(&second));
    buffer_release(&first);
    buffer_release(&second);
    return same;
}

bool live_settings_any(const LiveSettings *settings) {
    return memchr(settings->changed, true, sizeof settings->changed) != NULL;
}

void live_settings_apply(const LiveSettings *settings, Params *params) {
    for (size_t i = 0; i < PARAM_COUNT; i++)
        if (settings->changed[i]) copy_param(params, &settings->values, param_at(i));
}

bool live_settings_set(LiveSettings *settings, Arena *arena, size_t index, const char *value,
                       Error *error) {
    if (!params_set(&settings->values, arena, param_at(index)->name, value, error)) return false;
    settings->changed[index] = true;
    return true;
}

void live_settings_adopt(LiveSettings *settings, const Params *before, const Params *after) {
    for (size_t i = 0; i < PARAM_COUNT; i++) {
        if (same_param(before, after, param_at(i))) continue;
        copy_param(&settings->values, after, param_at(i));
        settings->changed[i] = true;
    }
}

// A positive quantity that spans decades moves by its second digit, and the rest by a fixed step.
static double nudged_number(const ParamInfo *info, double value, int steps) {
    double span = info->high - info->low, step = span <= 1 ? 0.05 : span <= 120 ? 0.5 : 10;
    if (info->low > 0 && info->high / info->low >= 100) {
        double decade = pow(10, floor(log10(value * (steps < 0 ? 0.999 : 1.001))));
        step = decade * (value < 2 * decade ? 0.1 : 0.5);
    }
    return clamp((round(value / step) + steps) * step, info->low, info->high);
}

static size_t add_words(const char **words, size_t count, const char *const *more) {
    for (; *more && count < WORD_LIMIT; more++) words[count++] = *more;
    return count;
}

static size_t list_words(Arena *arena, size_t index, const char **words) {
    static const char *const NONE[] = {"none", NULL}, *const SWITCHES[] = {"false", "true", NULL};
    static const char *const PAINTS[] = {"orange", "yellow", "green", "blue",
                                         "red",    "white",  "black", NULL};
    const ParamInfo *info = param_at(index);
    switch (index) {
    case PARAM_AT(paint): return add_words(words, 0, PAINTS);
    case PARAM_AT(road): return add_words(words, 0, file_kind_bundled_names(arena, FILE_ROAD));
    case PARAM_AT(vehicle):
        return add_words(words, 0, file_kind_bundled_names(arena, FILE_VEHICLE));
    case PARAM_AT(lights): return add_words(words, 0, file_kind_bundled_names(arena, FILE_LIGHTS));
    case PARAM_AT(terrain):
        return add_words(words, add_words(words, 0, NONE),
                         file_kind_bundled_names(arena, FILE_TERRAIN));
    case PARAM_AT(wind_field):
        return add_words(words, add_words(words, 0, NONE),
                         file_kind_bundled_names(arena, FILE_WIND_FIELD));
    default:
        if (info->type == PARAM_SWITCH) return add_words(words, 0, SWITCHES);
        return info->type == PARAM_CHOICE ? add_words(words, 0, param_choices(arena, info)) : 0;
    }
}

static const char *neighbouring_word(Arena *arena, size_t index, const Params *shown, int steps) {
    const char *words[WORD_LIMIT];
    size_t count = list_words(arena, index, words), at = 0;
    if (count == 0) return NULL;
    Buffer now = {0};
    param_add_text(&now, shown, param_at(index));
    while (at < count - 1 && !text_same_word(words[at], buffer_text(&now))) at++;
    buffer_release(&now);
    return words[(at + (steps > 0 ? 1 : count - 1)) % count];
}

bool live_settings_nudge(LiveSettings *settings, Arena *arena, size_t index, const Params *shown,
                         double hour, int steps, Error *error) {
    const ParamInfo *info = param_at(index);
    char number[32];
    const char *value = number;
    if (info->type == PARAM_NUMBER)
        snprintf(number, sizeof number, "%.9g",
                 nudged_number(info, param_number(shown, info), steps));
    else if (info->type == PARAM_HOUR)
        snprintf(number, sizeof number, "%g", fmod(round(hour * 4) + steps + 96, 96) / 4);
    else
        value = neighbouring_word(arena, index, shown, steps);
    if (!value) return FAIL(error, ERROR_INPUT, "Press Enter to type a value for %s.", info->name);
    return live_settings_set(settings, arena, index, value, error);
}

void live_settings_add_protocol(Buffer *out, const Params *params) {
    Params defaults = params_default();
    const char *separator = "";
    buffer_add(out, "{\n  \"plowlab\": 1,\n  \"name\": \"pilot-settings\",\n  \"trial\": {");
    for (size_t i = 0; i < PARAM_COUNT; i++) {
        const ParamInfo *info = param_at(i);
        bool drawn_by_default = info->default_json && info->default_json[0] == '{';
        if (!drawn_by_default && same_param(params, &defaults, info)) continue;
        buffer_printf(out, "%s\n    \"%s\": ", separator, info->name);
        param_add_json(out, params, info);
        separator = ",";
    }
    buffer_add(out, "\n  }\n}\n");
}
