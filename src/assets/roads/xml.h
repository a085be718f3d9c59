// The parts of an XML file that a reader asks for, as a tree with line numbers.
#pragma once

#include "base/arena.h"
#include "base/file_set.h"

typedef struct Xml {
    const char *file;
    int line;
    const char *name;        // without any namespace prefix
    const char **attributes; // name, value, name, value... NULL
    const char *text;        // of an element with no children; "" for none
    struct Xml *parent, *first, *last, *next;
} Xml;

// `names` has a space between each two, and begins with the root's. Other elements are skipped with
// their content.
const Xml *xml_read(Arena *arena, const SourceFile *file, const char *names, Error *error);

// The first child of that name, and the next sibling of the same name. NULL gives NULL.
const Xml *xml_child(const Xml *parent, const char *name);
const Xml *xml_next(const Xml *element);
// The element after `at` among all those within `top`, in the file's order. Begin with `top`.
const Xml *xml_walk(const Xml *top, const Xml *at);
size_t xml_count(const Xml *parent, const char *name);
bool xml_is(const Xml *element, const char *attribute, const char *word);
const char *xml_attribute(const Xml *element, const char *name); // "" when absent
bool xml_number(const Xml *element, const char *attribute, double *number, Error *error);

#define XML_FAIL(error, element, ...) FAIL_AT(error, (element)->file, (element)->line, __VA_ARGS__)
