// The parameter table, and parameters written out as text and JSON.
#include "protocol/params.h"

#include <string.h>

#include "base/text.h"
#include "protocol/colors.h"

#define FIELD(field)                                                                               \
    .name = #field, .offset = offsetof(Params, field), .size = sizeof((Params){0}.field)
// A default expands to default_json, and to `automatic` or `choices` where it has one.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define HEADING(words)
#define AUTO(how) NULL, .automatic = how
#define OR_WORD(fallback, word) fallback, .choices = word
#define NUMBER(field, in, from, to, fallback, help)                                                \
    {FIELD(field),       .type = PARAM_NUMBER,    .unit = (in), .low = (from), .high = (to),       \
     .sentence = (help), .default_json = fallback},
#define CHOICE(field, words, fallback, help)                                                       \
    {FIELD(field),       .type = PARAM_CHOICE, .unit = "",                                         \
     .choices = (words), .sentence = (help),   .default_json = fallback},
#define SWITCH(field, fallback, help)                                                              \
    {FIELD(field), .type = PARAM_SWITCH, .unit = "", .sentence = (help), .default_json = fallback},
#define OTHER(field, Type, kind, fallback, help)                                                   \
    {FIELD(field),                                                                                 \
     .type = (kind),                                                                               \
     .unit = "",                                                                                   \
     .high = (kind) == PARAM_HOUR ? 24 : 0,                                                        \
     .choices = (kind) == PARAM_HOUR ? "day|dawn|dusk|night" : NULL,                               \
     .sentence = (help),                                                                           \
     .default_json = fallback},
// NOLINTEND(bugprone-macro-parentheses)

static const ParamInfo TABLE[] = {
#include "protocol/params.def"
};

#undef HEADING
#undef NUMBER
#undef CHOICE
#undef SWITCH
#undef OTHER
#define HEADING(words) words,
#define NUMBER(...) NULL,
#define CHOICE NUMBER
#define SWITCH NUMBER
#define OTHER NUMBER
// The table's rows, with NULL for each parameter.
static const char *const HEADINGS[] = {
#include "protocol/params.def"
};

static const ParamAlias ALIASES[] = {
    {"plow_speed_kmh", PARAM_AT(plow_speed_mph), 1, 1.609344, 0, "km/h", "plow_speed_mph in km/h."},
    {"own_speed_kmh", PARAM_AT(own_speed_mph), 1, 1.609344, 0, "km/h", "own_speed_mph in km/h."},
    {"speed_delta_kmh", PARAM_AT(speed_delta_mph), 1, 1.609344, 0, "km/h",
     "speed_delta_mph in km/h."},
    {"visibility_fraction", PARAM_AT(visibility_m), 600, 1, 1, "",
     "visibility_m on the original study's scale, where 1 is 600 m."},
    {0},
};

size_t param_count(void) {
    return PARAM_COUNT;
}

const ParamInfo *param_at(size_t index) {
    return &TABLE[index];
}

size_t param_index(const ParamInfo *info) {
    return (size_t)(info - TABLE);
}

const char *param_heading(size_t index) {
    size_t row = 0;
    for (size_t passed = 0; HEADINGS[row] || passed++ < index;) row++;
    return HEADINGS[row - 1];
}

const ParamInfo *param_find(const char *name) {
    for (size_t i = 0; i < PARAM_COUNT; i++)
        if (text_same_word(name, TABLE[i].name)) return &TABLE[i];
    return NULL;
}

const ParamAlias *param_aliases(void) {
    return ALIASES;
}

const char *const *param_choices(Arena *arena, const ParamInfo *info) {
    const char **words = ARENA_NEW(arena, const char *, strlen(info->choices) + 1);
    size_t count = 0;
    for (const char *at = info->choices; *at; at += *at == '|') {
        words[count++] = arena_text_part(arena, at, strcspn(at, "|"));
        at += strcspn(at, "|");
    }
    return words;
}

const char *const *param_bundled_names(Arena *arena, const ParamInfo *info) {
    static const struct {
        FileKind kind;
        bool may_be_none;
    } FILES[PARAM_COUNT] = {
        [PARAM_AT(road)] = {FILE_ROAD, false},
        [PARAM_AT(vehicle)] = {FILE_VEHICLE, true},
        [PARAM_AT(lights)] = {FILE_LIGHTS, false},
        [PARAM_AT(terrain)] = {FILE_TERRAIN, true},
        [PARAM_AT(wind_field)] = {FILE_WIND_FIELD, true},
    };
    const char *const *files = file_kind_bundled_names(arena, FILES[param_index(info)].kind);
    size_t count = 0;
    while (files[count]) count++;
    const char **names = ARENA_NEW(arena, const char *, count + 2);
    for (size_t i = 0; i < count; i++) names[i] = files[i];
    if (FILES[param_index(info)].may_be_none) names[count] = "none";
    return names;
}

static const void *field_of(const Params *params, const ParamInfo *info) {
    return (const char *)params + info->offset;
}

double param_number(const Params *params, const ParamInfo *info) {
    if (info->type == PARAM_NUMBER) return *(const double *)field_of(params, info);
    if (info->type != PARAM_HOUR) return NAN;
    const TimeOfDay *time = field_of(params, info);
    return time->kind == TIME_HOUR ? time->hour : NAN;
}

void param_set_number(Params *params, const ParamInfo *info, double number) {
    void *field = (char *)params + info->offset;
    if (info->type == PARAM_HOUR)
        *(TimeOfDay *)field = (TimeOfDay){TIME_HOUR, number};
    else
        *(double *)field = number;
}

static void add_choice(Buffer *out, const char *choices, int place) {
    if (place < 0) return;
    for (; place > 0 && strchr(choices, '|'); place--) choices = strchr(choices, '|') + 1;
    buffer_add_bytes(out, choices, strcspn(choices, "|"));
}

void param_add_text(Buffer *out, const Params *params, const ParamInfo *info) {
    const void *field = field_of(params, info);
    if (!isnan(param_number(params, info)))
        buffer_add_number(out, param_number(params, info));
    else if (info->type == PARAM_NUMBER)
        buffer_add(out, info->choices ? info->choices : "");
    else if (info->type == PARAM_HOUR)
        add_choice(out, info->choices, (int)((const TimeOfDay *)field)->kind);
    else if (info->type == PARAM_CHOICE)
        add_choice(out, info->choices, *(const int *)field);
    else if (info->type == PARAM_SWITCH)
        buffer_add(out, *(const bool *)field ? "true" : "false");
    else
        buffer_add(out, *(const char *const *)field);
}

void param_add_json(Buffer *out, const Params *params, const ParamInfo *info) {
    Buffer text = {0};
    param_add_text(&text, params, info);
    if (!text.length && info->automatic)
        buffer_add(out, "null");
    else if (info->type == PARAM_SWITCH || !isnan(param_number(params, info)) ||
             (info->type == PARAM_LIGHTS && *buffer_text(&text) == '{') ||
             (info->type == PARAM_WAVES && *buffer_text(&text) == '['))
        buffer_add(out, buffer_text(&text));
    else
        buffer_add_json_text(out, buffer_text(&text));
    buffer_release(&text);
}

void params_to_json(Buffer *out, const Params *params) {
    for (size_t i = 0; i < PARAM_COUNT; i++) {
        buffer_printf(out, "%c\"%s\":", i ? ',' : '{', TABLE[i].name);
        param_add_json(out, params, &TABLE[i]);
    }
    buffer_add_char(out, '}');
}

bool params_have_vehicle(const Params *params) {
    return !params->vehicle || !text_same_word(params->vehicle, "none");
}

Color params_paint(const Params *params) {
    Color color = {0};
    palette_find(PALETTE_PAINT, params->paint, &color);
    return color;
}
