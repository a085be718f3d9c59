#include "store/sessions/changes.h"

#include <string.h>

#include "base/paths.h"
#include "base/text.h"

enum { QUOTE_BEFORE_BYTES = 40, QUOTE_BYTES = 80 };

static bool continues_a_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

// The part of a line around `place`.
static void quote_line(const char *text, size_t place, Buffer *out) {
    size_t from = place;
    while (from > 0 && text[from - 1] != '\n' &&
           (place - from < QUOTE_BEFORE_BYTES || continues_a_character(text[from]))) {
        from--;
    }
    from += strspn(text + from, " \t");
    size_t to = from;
    while (text[to] && text[to] != '\n' &&
           (to - from < QUOTE_BYTES || continues_a_character(text[to]))) {
        to++;
    }
    if (to == from) buffer_add(out, "(nothing)");
    buffer_add_bytes(out, text + from, to - from);
}

// NO_PLACE: the text has nothing where the other has something.
static const size_t NO_PLACE = (size_t)-1;

static int line_at(const char *text, size_t place) {
    int line = 1;
    for (size_t i = 0; i < place; i++) line += text[i] == '\n';
    return line;
}

static void quote_both(const char *before, size_t old_place, const char *now, size_t place,
                       Buffer *out) {
    int line = place == NO_PLACE ? line_at(before, old_place) : line_at(now, place);
    buffer_printf(out, " changed, first at line %d.\n    was: ", line);
    quote_line(old_place == NO_PLACE ? "" : before, old_place == NO_PLACE ? 0 : old_place, out);
    buffer_add(out, "\n    now: ");
    quote_line(place == NO_PLACE ? "" : now, place == NO_PLACE ? 0 : place, out);
}

// The start of the value's line or, since a whole file can be one line, its name there.
static size_t place_of(const char *text, const Json *value) {
    if (!value) return NO_PLACE;
    const char *line = text;
    for (int i = 1; i < value->line && strchr(line, '\n'); i++) line = strchr(line, '\n') + 1;
    const char *name = strstr(line, json_name(value));
    return (size_t)((name && name < line + strcspn(line, "\n") ? name : line) - text);
}

// The length of the blanks around a line's end at `place`, or 0 within a line.
static size_t unseen_length(const char *text, size_t place) {
    const char *from = text + place;
    size_t length = strspn(from, " \t\n");
    return place == 0 || !from[length] || memchr(from, '\n', length) ? length : 0;
}

// Moves both places to the first difference that is not in blank lines or indentation.
static bool texts_differ(const char *before, size_t *old_place, const char *now, size_t *place) {
    for (*old_place = *place = 0;; ++*old_place, ++*place) {
        size_t old_unseen = unseen_length(before, *old_place), unseen = unseen_length(now, *place);
        if (!*old_place || ((old_unseen || !before[*old_place]) && (unseen || !now[*place]))) {
            *old_place += old_unseen;
            *place += unseen;
        }
        if (!now[*place] || before[*old_place] != now[*place])
            return now[*place] || before[*old_place];
    }
}

static void name_file(const SourceFile *file, Buffer *out) {
    buffer_printf(out, "\n  The %.*s file %s", (int)strcspn(file->name, ":"), file->name,
                  file->path);
}

static const Json *read_if_json(Arena *arena, const SourceFile *file) {
    Error not_json;
    bool is_json = strcmp(file->name, "protocol") == 0 || path_has_extension(file->path, ".json");
    return is_json ? json_read(arena, file, &not_json) : NULL;
}

static void describe_change(const SourceFile *before, const SourceFile *now, Wording wording,
                            Buffer *out) {
    if (now->size == before->size && memcmp(now->bytes, before->bytes, now->size) == 0) return;
    Arena arena = {0};
    Error not_text;
    const char *old_text = text_decode(&arena, before, &not_text);
    const char *new_text = text_decode(&arena, now, &not_text);
    const Json *old_json = read_if_json(&arena, before), *new_json = read_if_json(&arena, now);
    size_t old_place = 0, place = 0;
    bool changed = false;
    if (!old_text || !new_text) {
        name_file(now, out);
        buffer_printf(out, " changed: it had %zu bytes and has %zu.", before->size, now->size);
    } else if (old_json && new_json) {
        JsonDifference first = meaning_first_difference(old_json, new_json, wording);
        changed = first.before || first.now;
        old_place = place_of(old_text, first.before);
        place = place_of(new_text, first.now);
    } else {
        changed = texts_differ(old_text, &old_place, new_text, &place);
    }
    if (changed) {
        name_file(now, out);
        quote_both(old_text, old_place, new_text, place, out);
    }
    arena_release(&arena);
}

static const SourceFile *find_named(const FileSet *files, const char *name, size_t length) {
    for (size_t i = 0; i < file_set_count(files); i++) {
        const SourceFile *file = file_set_at(files, i);
        if (strlen(file->name) == length && memcmp(file->name, name, length) == 0) return file;
    }
    return NULL;
}

// A model's textures are looked for in several places, so they can come and go while it stays.
static void describe_lone_parts(const FileSet *files, const FileSet *other, const char *state,
                                Buffer *out) {
    for (size_t i = 0; i < file_set_count(files); i++) {
        const SourceFile *file = file_set_at(files, i);
        const char *owner_end = strstr(file->name, " > ");
        if (owner_end && find_named(other, file->name, (size_t)(owner_end - file->name)) &&
            !find_named(other, file->name, strlen(file->name))) {
            name_file(file, out);
            buffer_printf(out, " is %s.", state);
        }
    }
}

void changes_describe(const FileSet *before, const FileSet *now, Wording wording, Buffer *out) {
    for (size_t i = 0; i < file_set_count(now); i++) {
        const SourceFile *file = file_set_at(now, i);
        const SourceFile *earlier = find_named(before, file->name, strlen(file->name));
        if (earlier) describe_change(earlier, file, wording, out);
    }
    describe_lone_parts(before, now, "gone", out);
    describe_lone_parts(now, before, "new", out);
}
