#include "protocol/protocol.h"

#include <string.h>

#include "base/memory.h"
#include "base/paths.h"
#include "base/text.h"
#include "protocol/adaptive.h"
#include "protocol/conditions/conditions.h"
#include "protocol/keys.h"
#include "protocol/sections.h"
#include "protocol/settings.h"

enum { FORMAT_VERSION = 1, LONGEST_NAME = 100 };

static bool check_version(const Json *root, Error *error) {
    if (root->type != JSON_OBJECT)
        return JSON_FAIL(
            error, root,
            "a protocol is an object: {\"plowlab\": 1, ...}. `plowlab new` writes one.");
    const Json *value = json_member(root, "plowlab");
    int version = FORMAT_VERSION;
    return json_integer(value, 1, 1000000, &version, error) &&
           (version == FORMAT_VERSION ||
            JSON_FAIL(error, value,
                      "this protocol is in format %d, but this plowlab reads format "
                      "%d. Use a newer plowlab.",
                      version, FORMAT_VERSION));
}

static bool check_keys(Arena *arena, const Json *root, Error *error) {
    size_t count = 0;
    while (protocol_keys()[count].name) count++;
    const char **names = ARENA_NEW(arena, const char *, count + 1);
    for (size_t i = 0; i < count; i++) names[i] = protocol_keys()[i].name;
    for (const Json *member = root->first; member; member = member->next) {
        if (text_find_word(member->key, names) >= 0) continue;
        Setting setting;
        if (setting_named(&setting, member->key))
            return JSON_FAIL(error, member,
                             "%s is a trial parameter. Move it into \"trial\": {...}.",
                             member->key);
        json_report_unknown_key(member, "a key of a protocol", names, error);
        return false;
    }
    const Json *trial = json_member(root, "trial");
    for (size_t i = 0; i < count; i++)
        if (json_member(trial, names[i]))
            return JSON_FAIL(error, json_member(trial, names[i]),
                             "%s holds for the whole study. Move it out of \"trial\".", names[i]);
    return true;
}

static bool read_field(Protocol *protocol, const ProtocolKey *key, Error *error) {
    const Json *value = json_member(protocol->source, key->name);
    void *field = (char *)protocol + key->offset;
    switch (key->type) {
    case KEY_INTEGER:
        *(int *)field = (int)key->fallback;
        return json_integer(value, (int)key->low, (int)key->high, field, error);
    case KEY_NUMBER:
        *(double *)field = key->fallback;
        return json_number(value, key->low, key->high, field, error);
    case KEY_SWITCH: *(bool *)field = key->fallback != 0; return json_bool(value, field, error);
    case KEY_SECTION: break;
    }
    return true;
}

static bool read_names(Protocol *protocol, Error *error) {
    const char *file_name = path_file_name(protocol->source->file), *dot = strrchr(file_name, '.');
    size_t stem = dot && dot > file_name ? (size_t)(dot - file_name) : strlen(file_name);
    protocol->name = arena_text_part(&protocol->arena, file_name, stem);
    const Json *name = json_member(protocol->source, "name");
    if (!json_label(&protocol->arena, name, &protocol->name, error)) return false;
    if (!*protocol->name || text_character_count(protocol->name) > LONGEST_NAME ||
        !text_is_utf8(protocol->name))
        return JSON_FAIL(error, name ? name : protocol->source,
                         "the protocol needs a \"name\" of 1 to %d characters.", LONGEST_NAME);
    protocol->title = protocol->name;
    if (!json_text(json_member(protocol->source, "title"), &protocol->title, error)) return false;
    protocol->title = text_trimmed(&protocol->arena, protocol->title);
    return true;
}

static bool read_settings(Protocol *protocol, Error *error) {
    Settings *layers = ARENA_NEW(&protocol->arena, Settings, 3);
    layers[0] = settings_default(&protocol->arena, protocol->task.form->defaults);
    protocol->defaults = &layers[0];
    protocol->trial = &layers[1];
    protocol->overrides = &layers[2];
    return settings_read(&layers[1], &protocol->arena, json_member(protocol->source, "trial"),
                         error);
}

// Each cell of the blocked factors needs a block of its own, and all need equally many.
static bool settle_blocks(Protocol *protocol, Error *error) {
    int kinds = 1;
    for (size_t i = 0; i < protocol->factor_count; i++)
        if (protocol->factors[i].order == FACTOR_BLOCKED)
            kinds *= (int)protocol->factors[i].level_count;
    const Json *blocks = json_member(protocol->source, "blocks");
    if (!blocks) protocol->blocks = kinds;
    return !blocks || protocol->blocks % kinds == 0 ||
           JSON_FAIL(error, blocks,
                     "the blocked factors make %d kinds of block, so blocks must be a multiple of "
                     "%d, such as %d.",
                     kinds, kinds, (protocol->blocks / kinds + 1) * kinds);
}

static bool check_practice(const Protocol *protocol, Error *error) {
    const Json *accuracy = json_member(protocol->source, "practice_accuracy");
    return protocol->practice || protocol->practice_accuracy == 0 ||
           JSON_FAIL(error, accuracy,
                     "practice_accuracy needs practice trials. Add \"practice\": 8.");
}

static bool settle_task(Protocol *protocol, Error *error) {
    return !protocol->task.form->settle || protocol->task.form->settle(protocol, error);
}

static bool read_protocol(Protocol *protocol, FileSet *files, const TaskForm *const *forms,
                          Error *error) {
    if (!check_version(protocol->source, error) ||
        !check_keys(&protocol->arena, protocol->source, error))
        return false;
    for (const ProtocolKey *key = protocol_keys(); key->name; key++)
        if (!read_field(protocol, key, error)) return false;
    return read_names(protocol, error) && task_read(protocol, forms, error) &&
           read_settings(protocol, error) && factors_read(protocol, files, error) &&
           ordering_read(protocol, error) && settle_blocks(protocol, error) &&
           check_practice(protocol, error) && adaptive_read(protocol, error) &&
           controls_read(protocol, error) && settle_task(protocol, error) &&
           phrases_read(protocol, error) && ethics_read(protocol, error) &&
           exclusion_read(protocol, error);
}

Protocol *protocol_read(FileSet *files, const char *name, const TaskForm *const *forms,
                        Error *error) {
    Protocol *protocol = NEW(Protocol, 1);
    if (!name)
        protocol->source = json_parse(&protocol->arena, "defaults", "{}", error);
    else if ((protocol->file = file_set_open(files, FILE_PROTOCOL, name, error)))
        protocol->source =
            json_read_at_most(&protocol->arena, protocol->file, LIMIT_PROTOCOL_VALUES, error);
    if (protocol->file && !protocol->source) conditions_explain_as_protocol(protocol->file, error);
    if (protocol->source && read_protocol(protocol, files, forms, error)) return protocol;
    protocol_destroy(protocol);
    return NULL;
}

bool protocol_override(Protocol *protocol, const char *assignment, Error *error) {
    Arena *arena = &protocol->arena;
    const char *equals = strchr(assignment, '=');
    if (!equals)
        return FAIL(error, ERROR_INPUT,
                    "--set takes NAME=VALUE, such as visibility_m=120, not \"%s\".", assignment);
    size_t count = protocol->overrides->count;
    Setting *items = ARENA_NEW(arena, Setting, count + 1);
    for (size_t i = 0; i < count; i++) items[i] = protocol->overrides->items[i];
    const char *name = arena_text_part(arena, assignment, (size_t)(equals - assignment));
    if (!setting_parse(&items[count], arena, name, equals + 1, error)) return false;
    // A track would take the value back.
    if (protocol->adaptive && protocol->adaptive->param == items[count].info)
        protocol->adaptive = NULL;
    Settings *overrides = ARENA_NEW(arena, Settings, 1);
    *overrides = (Settings){count + 1, items};
    protocol->overrides = overrides;
    return true;
}

void protocol_destroy(Protocol *protocol) {
    if (!protocol) return;
    arena_release(&protocol->arena);
    free(protocol);
}
