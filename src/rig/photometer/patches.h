// What every layout of a photometer's file comes down to: colours, each with what it gave.
#pragma once

#include "base/file_set.h"
#include "base/findings.h"
#include "base/vec3.h"
#include "rig/photometry.h"

typedef struct {
    double drive[PRIMARY_COUNT]; // on the file's own scale; NAN for a primary that is off
    Vec3 light;                  // CIE XYZ, where Y is in cd/m2. X and Z are NAN if not measured.
    int line;
} Patch;

typedef struct {
    const char *file;
    Findings *findings;
    bool in_percent; // as the file says; else the scale is seen from the codes
    Patch *items;
    size_t count, capacity;
} Patches;

void patches_add(Patches *patches, Patch patch);
// Says that the readings, which have no codes, are spread evenly over them.
void patches_assume_even_steps(const Patches *patches, size_t count);
// Whether numbers from `low` to `high` span a scale that codes are given on.
bool spans_code_scale(double low, double high);
// Turns every drive into a code from 0 to 255.
bool patches_make_codes(Patches *patches, Error *error);

bool patches_read_table(Patches *patches, Arena *arena, const SourceFile *file, Error *error);
bool text_is_cgats(const char *text);
bool patches_read_cgats(Patches *patches, Arena *arena, const char *text, Error *error);
