// JSON as people write it, with each value's file and line for messages.
#pragma once

#include "base/arena.h"
#include "base/file_set.h"

typedef enum { JSON_NULL, JSON_BOOL, JSON_NUMBER, JSON_TEXT, JSON_ARRAY, JSON_OBJECT } JsonType;

typedef struct Json {
    JsonType type;
    // In [0,5, 1] the 5 could be the decimals of the number before it, and the 1 could not.
    bool after_bare_comma, after_spaced_comma;
    int line;
    const char *file;
    const char *key; // when it is a member of an object; without surrounding spaces
    const char *lower_case_key;
    const struct Json *parent;
    const char *text;
    double number; // also 0 or 1 for JSON_BOOL
    size_t count;
    const struct Json *first, *next; // its first item, and its next sibling
} Json;

const Json *json_read(Arena *arena, const SourceFile *file, Error *error);
// For a kind of file that is always small, so that a wrong one is refused with little memory.
const Json *json_read_at_most(Arena *arena, const SourceFile *file, size_t value_limit,
                              Error *error);
// For another program's file, which may have both "name" and "NAME". The first of them counts.
const Json *json_read_foreign(Arena *arena, const SourceFile *file, Error *error);
const Json *json_parse(Arena *arena, const char *file, const char *utf8, Error *error);
// For text within a line of a file, such as a cell. Messages begin with `place` and add no line.
const Json *json_parse_in_place(Arena *arena, const char *place, const char *utf8, Error *error);

const Json *json_member(const Json *object, const char *key); // NULL when absent
const Json *json_required(const Json *object, const char *key, Error *error);
// Refuses anything but an object whose keys are all in the NULL-ended list.
bool json_only_keys(const Json *object, const char *const *keys, Error *error);

// These leave the result as it was when `value` is NULL, so that it can hold the default.
bool json_number(const Json *value, double low, double high, double *number, Error *error);
bool json_integer(const Json *value, int low, int high, int *number, Error *error);
bool json_numbers(const Json *array, size_t count, double *numbers, Error *error);
// Refuses a list whose spacing shows that some of its commas are decimal ones: [-7,5, 7,5].
bool json_check_commas(const Json *list, Error *error);
bool json_bool(const Json *value, bool *truth, Error *error);
bool json_text(const Json *value, const char **text, Error *error);
// A short name: text without its surrounding spaces, or the digits of a whole number.
bool json_label(Arena *arena, const Json *value, const char **label, Error *error);
bool json_choice(const Json *value, const char *const *choices, int *index, Error *error);

// How a message names a value: its key, or that of the list that it is in.
const char *json_name(const Json *value);
// Says that the member's key is not `what`, such as "a parameter", and suggests one of `keys`.
void json_report_unknown_key(const Json *member, const char *what, const char *const *keys,
                             Error *error);

#define JSON_FAIL(error, value, ...) FAIL_AT(error, (value)->file, (value)->line, __VA_ARGS__)
