#include "rig/rig.h"

#include <string.h>

#include "base/json.h"
#include "base/maths.h"
#include "base/memory.h"
#include "base/paths.h"
#include "os/process.h"

enum { RIG_FORMAT = 1 };
// A 24-inch monitor at arm's length, which spans 40 degrees.
static const double TYPICAL_WIDTH_CM = 53, TYPICAL_DISTANCE_CM = 72.8;

static void assume(Rig *rig) {
    *rig = (Rig){.screen_width_cm = TYPICAL_WIDTH_CM,
                 .distance_cm = TYPICAL_DISTANCE_CM,
                 .white_cd_m2 = NAN};
    rig->curves = display_curves_srgb();
}

void rig_set_readings(Rig *rig, const Readings *readings) {
    rig->readings = *readings;
    rig->luminance_measured = true;
    rig->white_cd_m2 = readings_white_cd_m2(readings);
    readings_make_curves(readings, &rig->curves);
}

static void add_member(Buffer *out, const char *key, double number) {
    buffer_printf(out, ",\n  \"%s\": ", key);
    buffer_add_number(out, number);
}

static void add_colour(Buffer *out, const Readings *readings) {
    if (readings->shares_assumed) buffer_add(out, ",\n  \"shares_assumed\": true");
    if (!readings->has_chromaticities) return;
    buffer_add(out, ",\n  \"chromaticities\": [");
    for (int i = 0; i < PRIMARY_COUNT; i++)
        buffer_printf(out, "%s[%g, %g]", i ? ", " : "", readings->chromaticities[i].x,
                      readings->chromaticities[i].y);
    buffer_add_char(out, ']');
}

static void add_monitor(Buffer *out, const char *key, const Monitor *monitor) {
    if (!monitor_is_known(monitor)) return;
    buffer_printf(out, ",\n  \"%s\": ", key);
    monitor_add_json(out, monitor);
}

static char *to_json(const Rig *rig, bool with_controls) {
    Buffer out = {0};
    buffer_printf(&out, "{\n  \"plowlab_rig\": %d", RIG_FORMAT);
    if (rig->geometry_measured) {
        add_member(&out, "screen_width_cm", rig->screen_width_cm);
        add_member(&out, "distance_cm", rig->distance_cm);
    }
    if (rig->luminance_measured) {
        add_member(&out, "white_cd_m2", round(rig->white_cd_m2 * 1e4) / 1e4);
        add_colour(&out, &rig->readings);
        buffer_add(&out, ",\n  \"readings\": [");
        for (size_t i = 0; i < rig->readings.count; i++) {
            const Reading *row = &rig->readings.rows[i];
            buffer_printf(&out, "%s\n    [%d", i ? "," : "", row->code);
            for (int primary = 0; primary < PRIMARY_COUNT; primary++) {
                buffer_add(&out, ", ");
                buffer_add_number(&out, row->cd_m2[primary]);
            }
            buffer_add_char(&out, ']');
        }
        buffer_add(&out, "\n  ]");
    }
    add_monitor(&out, "geometry_monitor", &rig->geometry_monitor);
    add_monitor(&out, "luminance_monitor", &rig->luminance_monitor);
    if (with_controls && rig->controls.count) {
        buffer_add(&out, ",\n  \"controls\": ");
        learned_add_json(&out, &rig->controls);
    }
    buffer_add(&out, "\n}\n");
    return out.bytes;
}

static bool read_chromaticities(Readings *readings, const Json *list, Error *error) {
    if (!list) return true;
    const Json *item = list->count == PRIMARY_COUNT ? list->first : NULL;
    for (int i = 0; item; i++, item = item->next) {
        double xy[2];
        if (!json_numbers(item, 2, xy, error)) return false;
        readings->chromaticities[i] = (Chromaticity){xy[0], xy[1]};
    }
    readings->has_chromaticities = chromaticities_are_primaries(readings->chromaticities);
    return readings->has_chromaticities ||
           JSON_FAIL(error, list,
                     "\"chromaticities\" must be [x, y] of a red, a green and a blue.");
}

static bool read_readings(Rig *rig, const Json *root, Error *error) {
    const Json *rows = json_member(root, "readings");
    if (!rows) return true;
    Readings readings = {0};
    if (!json_bool(json_member(root, "shares_assumed"), &readings.shares_assumed, error) ||
        !read_chromaticities(&readings, json_member(root, "chromaticities"), error))
        return false;
    for (const Json *row = rows->first; row; row = row->next) {
        double cells[1 + PRIMARY_COUNT] = {0};
        if (!json_numbers(row, COUNT_OF(cells), cells, error) ||
            !readings_add(&readings, cells[0], cells + 1, row->file, row->line, error))
            return false;
    }
    if (!readings_check(&readings, rows->file, error)) return false;
    rig_set_readings(rig, &readings);
    return true;
}

// white_cd_m2 is there for people and for exports; it always follows from the readings.
static bool read_rig(Rig *rig, const SourceFile *file, Error *error) {
    static const char *const KEYS[] = {"plowlab_rig",
                                       "screen_width_cm",
                                       "distance_cm",
                                       "white_cd_m2",
                                       "readings",
                                       "shares_assumed",
                                       "chromaticities",
                                       "geometry_monitor",
                                       "luminance_monitor",
                                       "controls",
                                       NULL};
    Arena arena = {0};
    const Json *root = json_read(&arena, file, error);
    int format = 0;
    bool read = root && json_only_keys(root, KEYS, error) &&
                json_required(root, "plowlab_rig", error) &&
                json_integer(json_member(root, "plowlab_rig"), 1, RIG_FORMAT, &format, error);
    if (read && (json_member(root, "screen_width_cm") || json_member(root, "distance_cm"))) {
        const Json *width = json_required(root, "screen_width_cm", error);
        const Json *distance = json_required(root, "distance_cm", error);
        read = width && distance &&
               json_number(width, RIG_SMALLEST_CM, RIG_LARGEST_CM, &rig->screen_width_cm, error) &&
               json_number(distance, RIG_SMALLEST_CM, RIG_LARGEST_CM, &rig->distance_cm, error);
        rig->geometry_measured = true;
    }
    read = read && read_readings(rig, root, error);
    read = read &&
           monitor_read(&rig->geometry_monitor, json_member(root, "geometry_monitor"), error) &&
           monitor_read(&rig->luminance_monitor, json_member(root, "luminance_monitor"), error) &&
           learned_read(&rig->controls, json_member(root, "controls"), error);
    if (read && (rig->geometry_measured || rig->luminance_measured))
        rig->json = to_json(rig, false);
    arena_release(&arena);
    return read;
}

bool rig_parse(Rig *rig, const char *json, Error *error) {
    assume(rig);
    return !json ||
           read_rig(rig, &(SourceFile){"rig", "the session's rig", json, strlen(json)}, error);
}

char *rig_path(const char *named) {
    if (named) return memory_copy_text(named);
    char *settings = os_settings_folder();
    char *path = path_join(settings ? settings : ".config", "plowlab/rig.json");
    free(settings);
    return path;
}

bool rig_open(Rig *rig, const char *named, Error *error) {
    assume(rig);
    char *path = rig_path(named);
    bool opened = true;
    if (named || path_exists(path)) {
        size_t size = 0;
        char *bytes = path_read(path, LIMIT_TEXT_FILE_BYTES, &size, error);
        opened = bytes && read_rig(rig, &(SourceFile){"rig", path, bytes, size}, error);
        free(bytes);
    }
    free(path);
    return opened;
}

bool rig_open_to_change(Rig *rig, const char *named, Error *error) {
    return named && !path_exists(named) ? rig_parse(rig, NULL, error) : rig_open(rig, named, error);
}

bool rig_save(const Rig *rig, const char *path, Error *error) {
    char *folder = path_folder(path), *json = to_json(rig, true);
    bool saved = path_make_folders(folder, error) && path_write(path, json, strlen(json), error);
    free(json);
    free(folder);
    return saved;
}

void rig_close(Rig *rig) {
    free(rig->json);
    rig->json = NULL;
}

double rig_fov_deg(const Rig *rig, int picture_px, int screen_px) {
    double picture_cm = rig->screen_width_cm * picture_px / screen_px;
    return degrees(2 * atan(picture_cm / (2 * rig->distance_cm)));
}

void rig_warn_if_implausible(const Rig *rig, Findings *findings) {
    Error doubt;
    if (rig->luminance_measured && !readings_check_plausible(&rig->readings, "the rig", &doubt))
        findings_warning(findings,
                         "The saved luminances are no display's, so calibrate again. In %s",
                         doubt.message);
}
