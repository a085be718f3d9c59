#include "assets/roads/opendrive/records.h"

#include <string.h>

typedef struct {
    double s_m;
    Cubic cubic;
} Polynomial;

void *record_at(const Records *records, size_t index) {
    return records->bytes + index * records->size;
}

static double record_s_m(const Records *records, size_t index) {
    return *(const double *)record_at(records, index);
}

const void *record_for(const Records *records, double s_m) {
    size_t low = 0, high = records->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (record_s_m(records, middle) <= s_m)
            low = middle;
        else
            high = middle;
    }
    return record_at(records, low);
}

bool records_read(Arena *arena, const Xml *parent, const char *name, size_t size,
                  RecordReader *read, Records *records, Error *error) {
    *records = (Records){.size = size, .bytes = arena_zeroed(arena, xml_count(parent, name), size)};
    for (const Xml *element = xml_child(parent, name); element; element = xml_next(element))
        if (!read(arena, element, record_at(records, records->count++), error)) return false;
    return true;
}

bool records_read_in_order(Arena *arena, const Xml *parent, const char *name, size_t size,
                           RecordReader *read, Records *records, Error *error) {
    if (!records_read(arena, parent, name, size, read, records, error)) return false;
    const Xml *element = xml_next(xml_child(parent, name));
    for (size_t i = 1; element; i++, element = xml_next(element))
        if (record_s_m(records, i) < record_s_m(records, i - 1) - 1e-6)
            return XML_FAIL(error, element,
                            "this <%s> starts before the one above it. Put them in order of s.",
                            name);
    return true;
}

bool cubic_read(const Xml *element, const char *suffix, Cubic *cubic, Error *error) {
    double *terms[] = {&cubic->a, &cubic->b, &cubic->c, &cubic->d};
    for (int i = 0; i < 4; i++)
        if (!xml_number(element, (char[]){(char)('a' + i), *suffix, 0}, terms[i], error))
            return false;
    return true;
}

static bool read_polynomial(__attribute__((unused)) Arena *arena, const Xml *element, void *record,
                            Error *error) {
    Polynomial *polynomial = record;
    const char *start = strcmp(element->parent->name, "lane") == 0 ? "sOffset" : "s";
    return xml_number(element, start, &polynomial->s_m, error) &&
           cubic_read(element, "", &polynomial->cubic, error);
}

bool polynomials_read(Arena *arena, const Xml *parent, const char *name, Records *records,
                      Error *error) {
    return records_read_in_order(arena, parent, name, sizeof(Polynomial), read_polynomial, records,
                                 error);
}

double polynomials_at(const Records *polynomials, double s_m,
                      double (*function)(const Cubic *, double)) {
    if (polynomials->count == 0) return 0;
    const Polynomial *polynomial = record_for(polynomials, s_m);
    return function(&polynomial->cubic, s_m - polynomial->s_m);
}
