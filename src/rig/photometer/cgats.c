// The CGATS text of ArgyllCMS's and DisplayCAL's .ti3 files: keywords, the names of the fields, and
// a row for each patch. It follows "Description of the .ti3 format" in Argyll's manual.
#include <string.h>

#include "base/table_rows.h"
#include "base/text.h"
#include "rig/photometer/patches.h"

enum { FIELD_COUNT = 6 };
static const char *const FIELDS[] = {"RGB_R", "RGB_G", "RGB_B", "XYZ_X", "XYZ_Y", "XYZ_Z", NULL};

typedef struct {
    Patches *patches;
    TableRows rows;
    size_t places[FIELD_COUNT], found, width; // of the fields among a row's cells
    bool is_absolute;
    double white_cd_m2; // 0 if it is not given
    Error *error;
} Reader;

#define ROW_FAIL(reader, ...)                                                                      \
    FAIL_AT((reader)->error, (reader)->patches->file, (reader)->rows.line, __VA_ARGS__)

bool text_is_cgats(const char *text) {
    return strstr(text, "BEGIN_DATA_FORMAT") != NULL;
}

static bool cell_is(const Reader *reader, size_t index, const char *word) {
    return text_same_word(table_rows_cell(&reader->rows, index), word);
}

static bool next_row(Reader *reader) {
    while (table_rows_next(&reader->rows))
        if (*table_rows_cell(&reader->rows, 0) != '#') return true;
    return false;
}

static bool read_number(const Reader *reader, const char *text, double *number) {
    Error cause;
    return text_to_number_marked(text, '.', number, &cause) ||
           ROW_FAIL(reader, "%s", cause.message);
}

static void read_fields(Reader *reader) {
    for (size_t first = 1; !cell_is(reader, 0, "END_DATA_FORMAT"); first = 0) {
        for (size_t i = first; i < reader->rows.count; i++, reader->width++) {
            if (cell_is(reader, i, "END_DATA_FORMAT")) return;
            int field = text_find_word(table_rows_cell(&reader->rows, i), FIELDS);
            if (field < 0) continue;
            reader->places[field] = reader->width;
            reader->found |= (size_t)1 << field;
        }
        if (!next_row(reader)) return;
    }
}

static bool read_white(Reader *reader, Arena *arena) {
    const char *xyz = table_rows_cell(&reader->rows, 1), *y = xyz + strcspn(xyz, " \t");
    y += strspn(y, " \t");
    return read_number(reader, arena_text_part(arena, y, strcspn(y, " \t")), &reader->white_cd_m2);
}

static bool read_keywords(Reader *reader, Arena *arena) {
    while (next_row(reader) && !cell_is(reader, 0, "BEGIN_DATA")) {
        if (cell_is(reader, 0, "CAL"))
            return ROW_FAIL(reader,
                            "this is a gamma correction table (.cal), and holds no "
                            "readings. Give the .ti3 file that dispread or DisplayCAL made.");
        if (cell_is(reader, 0, "CTI1") || cell_is(reader, 0, "CTI2"))
            return ROW_FAIL(reader, "this lists patches to be measured, and holds no readings. "
                                    "Give the .ti3 file that dispread or DisplayCAL made of it.");
        if (cell_is(reader, 0, "DEVICE_CLASS") && !cell_is(reader, 1, "DISPLAY"))
            return ROW_FAIL(reader, "these are readings of a printer, scanner or camera. Give the "
                                    "display's .ti3 file.");
        if (cell_is(reader, 0, "NORMALIZED_TO_Y_100"))
            reader->is_absolute = cell_is(reader, 1, "NO");
        if (cell_is(reader, 0, "LUMINANCE_XYZ_CDM2") && !read_white(reader, arena)) return false;
        if (cell_is(reader, 0, "BEGIN_DATA_FORMAT")) read_fields(reader);
    }
    if (reader->found != (1 << FIELD_COUNT) - 1)
        return ROW_FAIL(reader, "its fields must include RGB_R, RGB_G, RGB_B, XYZ_X, XYZ_Y and "
                                "XYZ_Z. Measure again with dispread or DisplayCAL.");
    return reader->is_absolute || reader->white_cd_m2 > 0 ||
           ROW_FAIL(reader, "the readings are relative to white, and no LUMINANCE_XYZ_CDM2 above "
                            "this line gives white in cd/m2. Add it, or measure again.");
}

static bool read_patches(Reader *reader) {
    double scale = reader->is_absolute ? 1 : reader->white_cd_m2 / 100;
    while (next_row(reader)) {
        if (cell_is(reader, 0, "END_DATA")) return true;
        if (reader->rows.count != reader->width)
            return ROW_FAIL(reader, "this row has %zu values for %zu fields. Save the file again.",
                            reader->rows.count, reader->width);
        double n[FIELD_COUNT];
        for (int i = 0; i < FIELD_COUNT; i++)
            if (!read_number(reader, table_rows_cell(&reader->rows, reader->places[i]), &n[i]))
                return false;
        patches_add(reader->patches, (Patch){{n[0], n[1], n[2]},
                                             vec3_scale((Vec3){n[3], n[4], n[5]}, scale),
                                             reader->rows.line});
    }
    return ROW_FAIL(reader, "the file is cut short, with no END_DATA. Save it again.");
}

bool patches_read_cgats(Patches *patches, Arena *arena, const char *text, Error *error) {
    Reader reader = {patches, .rows = {.at = text, .delimiter = ' '}, .error = error};
    patches->in_percent = true;
    bool ok = read_keywords(&reader, arena) && read_patches(&reader);
    while (ok && next_row(&reader))
        if (cell_is(&reader, 0, "CAL"))
            findings_warning(patches->findings,
                             "The file says that it was measured through a graphics card's "
                             "calibration curves. It holds only while the same ones are loaded.");
    buffer_release(&reader.rows.cells);
    return ok;
}
