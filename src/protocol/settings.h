// Parameter values as a protocol gives them: fixed or drawn, each with the place it came from.
#pragma once

#include "protocol/draw.h"
#include "protocol/params.h"

typedef struct {
    const ParamInfo *info;
    const ParamAlias *alias; // the name that it was given by, or NULL for its own
    const Json *source;      // NULL for a default
    const char *saved;       // the name of the subject's own result that it stands for, or NULL
    bool is_number;          // then `draw` holds it, in the parameter's own unit; else `value`
    Draw draw;
    union {
        double unset;
        int choice;
        bool on;
        TimeOfDay time;
        const char *text;
    } value;
} Setting;

typedef struct Settings {
    size_t count;
    const Setting *items;
} Settings;

// Starts a setting for a parameter or an alias. False when the name is neither.
bool setting_named(Setting *setting, const char *name);
const char *setting_name(const Setting *setting); // as the protocol wrote it
// The same for the key of an object's member, with a message.
bool setting_of_member(Setting *setting, const Json *member, Error *error);
bool setting_read(Setting *setting, Arena *arena, const Json *value, Error *error);
// From a name and JSON text or a bare word.
bool setting_parse(Setting *setting, Arena *arena, const char *name, const char *value,
                   Error *error);
// A drawn number is stored as its middle.
void setting_apply(const Setting *setting, Params *params);
// A number in the setting's alias, in the parameter's own unit.
double setting_converted(const Setting *setting, double number);
// The number that a trial has for the setting's parameter, in the unit that it was named in.
double setting_value_in(const Setting *setting, const Params *params);
// The ends of its range, in the unit that it was named in.
double setting_lowest(const Setting *setting);
double setting_highest(const Setting *setting);

bool settings_read(Settings *settings, Arena *arena, const Json *object, Error *error);
// Of every parameter, in the table's order. `changes` is a JSON object of other defaults, or NULL.
Settings settings_default(Arena *arena, const char *changes);
const Setting *settings_find(const Settings *settings, const ParamInfo *info); // or NULL
// Every parameter and alias, NULL-ended.
const char *const *settings_names(Arena *arena);
