#include "assets/roads/xml.h"

#include <expat.h>
#include <string.h>

#include "base/buffer.h"
#include "base/limits.h"
#include "base/text.h"

enum { DEPTH_LIMIT = 64 };

typedef struct {
    Arena *arena;
    XML_Parser parser;
    const char *const *names;
    Xml *document, *open;
    int lines_before, depth, skipped_depth;
    Buffer text;
    size_t text_total; // bounded, since entities can multiply it
} Reader;

static const char *known_name(const Reader *reader, const char *name) {
    const char *colon = strrchr(name, ':');
    for (const char *const *known = reader->names; *known; known++)
        if (strcasecmp(*known, colon ? colon + 1 : name) == 0) return *known;
    return NULL;
}

static int current_line(const Reader *reader) {
    return reader->lines_before + (int)XML_GetCurrentLineNumber(reader->parser);
}

static void XMLCALL open_element(void *data, const char *name, const char **attributes) {
    Reader *reader = data;
    if (++reader->depth > DEPTH_LIMIT) XML_StopParser(reader->parser, XML_FALSE);
    const char *known = reader->skipped_depth ? NULL : known_name(reader, name);
    if (!known) {
        reader->skipped_depth++;
        return;
    }
    size_t count = 0;
    while (attributes[count]) count++;
    Xml *parent = reader->open, *element = ARENA_NEW(reader->arena, Xml, 1);
    *element = (Xml){.file = parent->file,
                     .line = current_line(reader),
                     .name = known,
                     .attributes = ARENA_NEW(reader->arena, const char *, count + 1),
                     .text = "",
                     .parent = parent};
    for (size_t i = 0; i < count; i++)
        element->attributes[i] = arena_text(reader->arena, attributes[i]);
    *(parent->last ? &parent->last->next : &parent->first) = element;
    parent->last = reader->open = element;
    buffer_clear(&reader->text);
}

static void XMLCALL close_element(void *data, __attribute__((unused)) const char *name) {
    Reader *reader = data;
    reader->depth--;
    if (reader->skipped_depth) {
        reader->skipped_depth--;
        return;
    }
    if (!reader->open->first && reader->text.length)
        reader->open->text = arena_text(reader->arena, buffer_text(&reader->text));
    reader->open = reader->open->parent;
}

static void XMLCALL add_text(void *data, const char *text, int length) {
    Reader *reader = data;
    reader->text_total += (size_t)length;
    if (!reader->skipped_depth && reader->text_total < 2 * (size_t)LIMIT_DATA_FILE_BYTES)
        buffer_add_bytes(&reader->text, text, (size_t)length);
}

// XML forbids anything before its declaration, but pasting a file often leaves blank space there,
// and a licence is often put there.
static const char *skip_preamble(Reader *reader, const char *text) {
    for (;;) {
        const char *end = text + strspn(text, " \t\n");
        if (strncmp(end, "<!--", 4) == 0 && strstr(end + 4, "-->"))
            end = strstr(end + 4, "-->") + 3;
        if (end == text) return text;
        for (; text < end; text++) reader->lines_before += *text == '\n';
    }
}

static const char *const *split_names(Arena *arena, const char *names) {
    const char **list = ARENA_NEW(arena, const char *, strlen(names) / 2 + 2), **next = list;
    while (*names) {
        size_t length = strcspn(names, " ");
        *next++ = arena_text_part(arena, names, length);
        names += length + (names[length] == ' ');
    }
    return list;
}

static bool parse(Reader *reader, const char *text, Error *error) {
    const char *file = reader->document->file;
    text = skip_preamble(reader, text);
    XML_SetUserData(reader->parser, reader);
    XML_SetElementHandler(reader->parser, open_element, close_element);
    XML_SetCharacterDataHandler(reader->parser, add_text);
    if (XML_Parse(reader->parser, text, (int)strlen(text), XML_TRUE) != XML_STATUS_OK) {
        enum XML_Error code = XML_GetErrorCode(reader->parser);
        return FAIL_AT(error, file, current_line(reader),
                       "this is not complete, valid XML (%s). Export the file again.",
                       code == XML_ERROR_ABORTED ? "nested too deeply" : XML_ErrorString(code));
    }
    if (!xml_child(reader->document, reader->names[0]))
        return FAIL_AT(error, file, 0,
                       "its outermost element is not <%s>. Check that the file's extension "
                       "matches its format.",
                       reader->names[0]);
    return true;
}

const Xml *xml_read(Arena *arena, const SourceFile *file, const char *names, Error *error) {
    const char *text = text_decode(arena, file, error);
    if (!text) return NULL;
    Xml *document = ARENA_NEW(arena, Xml, 1);
    document->file = file->path;
    // The text is UTF-8 by now, whatever its declaration says.
    Reader reader = {.arena = arena,
                     .parser = XML_ParserCreate("UTF-8"),
                     .names = split_names(arena, names),
                     .document = document,
                     .open = document};
    bool ok = reader.parser ? parse(&reader, text, error)
                            : FAIL(error, ERROR_FAILED, "There is no memory to read XML.");
    XML_ParserFree(reader.parser);
    buffer_release(&reader.text);
    return ok ? document->first : NULL;
}

static const Xml *first_named(const Xml *element, const char *name) {
    while (element && strcmp(element->name, name) != 0) element = element->next;
    return element;
}

const Xml *xml_child(const Xml *parent, const char *name) {
    return parent ? first_named(parent->first, name) : NULL;
}

const Xml *xml_next(const Xml *element) {
    return element ? first_named(element->next, element->name) : NULL;
}

const Xml *xml_walk(const Xml *top, const Xml *at) {
    if (at->first) return at->first;
    while (at != top && !at->next) at = at->parent;
    return at == top ? NULL : at->next;
}

size_t xml_count(const Xml *parent, const char *name) {
    size_t count = 0;
    for (const Xml *child = xml_child(parent, name); child; child = xml_next(child)) count++;
    return count;
}

const char *xml_attribute(const Xml *element, const char *name) {
    if (!element) return "";
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (strcasecmp(pair[0], name) == 0) return pair[1];
    return "";
}

bool xml_is(const Xml *element, const char *attribute, const char *word) {
    return text_same_word(xml_attribute(element, attribute), word);
}

bool xml_number(const Xml *element, const char *attribute, double *number, Error *error) {
    const char *text = xml_attribute(element, attribute);
    if (!*text)
        return XML_FAIL(error, element, "<%s> has no \"%s\". Add it, or export the file again.",
                        element->name, attribute);
    if (text_to_number(text, number, error)) return true;
    error_prefix(error, "%s:%d: \"%s\" of <%s>: ", element->file, element->line, attribute,
                 element->name);
    return false;
}
