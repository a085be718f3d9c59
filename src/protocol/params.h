// One trial's parameters, and the table that describes them. The rows are in params.def.
#pragma once

#include "base/arena.h"
#include "base/buffer.h"
#include "base/color.h"

typedef enum { POLARITY_DARKER, POLARITY_LIGHTER } Polarity;
typedef enum { CONTRAST_AT_PLOW, CONTRAST_AT_EYE, CONTRAST_AT_EYE_HELD } ContrastAt;
typedef enum { HEADLIGHTS_AUTO = -1, HEADLIGHTS_OFF, HEADLIGHTS_LOW, HEADLIGHTS_HIGH } Headlights;
typedef enum { BLENDING_ORDER_INDEPENDENT, BLENDING_ADDITIVE, BLENDING_SORTED } FlakeBlending;
typedef enum { SURFACE_BARE, SURFACE_PLOWED, SURFACE_COVERED } RoadSurface;

typedef struct {
    enum { TIME_DAY, TIME_DAWN, TIME_DUSK, TIME_NIGHT, TIME_HOUR } kind;
    double hour; // for TIME_HOUR
} TimeOfDay;

// A plain value. Its texts belong to the Protocol or the Arena that they were read into.
// `lights` is a name, a file, or an object as JSON text. `speed_waves` is a list as JSON text.
typedef struct { // NOLINT(clang-analyzer-optin.performance.Padding): in the table's order
#define HEADING(words)
#define NUMBER(name, ...) double name;
#define CHOICE(name, ...) int name;
#define SWITCH(name, ...) bool name;
#define OTHER(name, Type, ...) Type name;
#include "protocol/params.def"
#undef NUMBER
#undef CHOICE
#undef SWITCH
#undef OTHER
    // No parameter, but a fact of the task: the subject has the pedals, so any gap can occur.
    bool driven;
} Params;

// Each parameter's place in the table, as PARAM_AT(gap_m).
#define PARAM_AT(name) PARAM_AT_##name
enum {
#define NUMBER(name, ...) PARAM_AT(name),
#define CHOICE NUMBER
#define SWITCH NUMBER
#define OTHER NUMBER
#include "protocol/params.def"
#undef NUMBER
#undef CHOICE
#undef SWITCH
#undef OTHER
#undef HEADING
    PARAM_COUNT
};

typedef enum {
    PARAM_NUMBER,
    PARAM_CHOICE,
    PARAM_SWITCH,
    PARAM_HOUR,
    PARAM_COLOR,
    PARAM_TEXT,
    PARAM_FILE,
    PARAM_LIGHTS,
    PARAM_WAVES,
} ParamType;

typedef struct {
    const char *name;
    ParamType type;
    size_t offset, size; // in Params
    const char *unit;
    double low, high;
    const char *choices;      // "a|b"; of a number, the one word that it may also be
    const char *default_json; // JSON or a bare word, as for --set; NULL when automatic
    const char *automatic;    // how an unset value is worked out, or NULL
    const char *sentence;
} ParamInfo;

size_t param_count(void);
const ParamInfo *param_at(size_t index);
const ParamInfo *param_find(const char *name); // NULL when unknown
size_t param_index(const ParamInfo *info);
// The heading of the group that starts with this parameter, or NULL if none does.
const char *param_heading(size_t index);

// Another name for a parameter, in another unit: value = alias * times / over.
typedef struct {
    const char *name;
    size_t param; // its place in the table
    double times, over;
    double high; // its own upper end; 0 takes the parameter's
    const char *unit;
    const char *sentence;
} ParamAlias;

const ParamAlias *param_aliases(void); // ended by {0}

// The defaults, with each drawn one at the middle of its range.
Params params_default(void);
// Sets one parameter from JSON text or a bare word, as --set does. "auto" unsets it.
bool params_set(Params *params, Arena *arena, const char *name, const char *value, Error *error);
// Sets several, from NAME=VALUE words parted by spaces.
bool params_set_words(Params *params, Arena *arena, const char *words, Error *error);
// The words that a choice or an hour may be, NULL-ended.
const char *const *param_choices(Arena *arena, const ParamInfo *info);
// The names that a file or lights parameter knows without a path, NULL-ended.
const char *const *param_bundled_names(Arena *arena, const ParamInfo *info);
// NAN unless the parameter holds a number.
double param_number(const Params *params, const ParamInfo *info);
// For a PARAM_NUMBER or a PARAM_HOUR. The range is not checked.
void param_set_number(Params *params, const ParamInfo *info, double number);
// As a table's cell: 45, darker, true. Nothing while it is unset.
void param_add_text(Buffer *out, const Params *params, const ParamInfo *info);
// As protocol JSON. null while it is unset.
void param_add_json(Buffer *out, const Params *params, const ParamInfo *info);
// Every parameter as one JSON object, which params_from_json reads back exactly.
void params_to_json(Buffer *out, const Params *params);
// A parameter that the object lacks stays as it was. Ranges are not checked: staging can pass them.
bool params_from_json(Params *params, Arena *arena, const char *json, Error *error);
bool params_have_vehicle(const Params *params);
// The linear colour of a paint that params_set or a protocol accepted.
Color params_paint(const Params *params);
