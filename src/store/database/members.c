#include "store/database/members.h"

#include <math.h>

static void add_name(Buffer *object, const char *name) {
    buffer_add_char(object, object->length ? ',' : '{');
    buffer_add_json_text(object, name);
    buffer_add_char(object, ':');
}

void members_add_text(Buffer *object, const char *name, const char *text) {
    if (!text) return;
    add_name(object, name);
    buffer_add_json_text(object, text);
}

void members_add_number(Buffer *object, const char *name, double number) {
    if (!isfinite(number)) return;
    add_name(object, name);
    buffer_add_number(object, number);
}

const char *members_finish(Buffer *object) {
    if (!object->length) return NULL;
    buffer_add_char(object, '}');
    return buffer_text(object);
}

const Json *row_members(Rows *rows, Arena *arena) {
    const char *text = row_copy_or_null(rows, arena);
    Error unreadable;
    const Json *object = text ? json_parse(arena, "database", text, &unreadable) : NULL;
    if (text && !object) sql_found_damage(rows->store, "a stored value cannot be read");
    return object;
}

static const Json *member_of_type(const Json *object, const char *name, JsonType type) {
    const Json *member = object && object->type == JSON_OBJECT ? json_member(object, name) : NULL;
    return member && member->type == type ? member : NULL;
}

const char *members_text(const Json *object, const char *name) {
    const Json *member = member_of_type(object, name, JSON_TEXT);
    return member ? member->text : NULL;
}

double members_number(const Json *object, const char *name) {
    const Json *member = member_of_type(object, name, JSON_NUMBER);
    return member ? member->number : NAN;
}
