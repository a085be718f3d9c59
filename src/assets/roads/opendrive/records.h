// OpenDRIVE describes a road by lists of records, which each hold from their own s to the next's.
#pragma once

#include "assets/roads/curve.h"
#include "assets/roads/xml.h"

// Each record begins with its s, as a double.
typedef struct {
    size_t count, size;
    char *bytes;
} Records;

typedef bool RecordReader(Arena *arena, const Xml *element, void *record, Error *error);

// One for each child of that name. `parent` may be NULL.
bool records_read(Arena *arena, const Xml *parent, const char *name, size_t size,
                  RecordReader *read, Records *records, Error *error);
bool records_read_in_order(Arena *arena, const Xml *parent, const char *name, size_t size,
                           RecordReader *read, Records *records, Error *error);
void *record_at(const Records *records, size_t index);
const void *record_for(const Records *records, double s_m); // of one or more

// From the attributes a, b, c and d, each with the suffix.
bool cubic_read(const Xml *element, const char *suffix, Cubic *cubic, Error *error);
bool polynomials_read(Arena *arena, const Xml *parent, const char *name, Records *records,
                      Error *error);
// 0 when there are none.
double polynomials_at(const Records *polynomials, double s_m,
                      double (*function)(const Cubic *, double));
