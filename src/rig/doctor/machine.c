#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/paths.h"
#include "os/file.h"
#include "os/folder.h"
#include "os/process.h"
#include "platform/priority.h"
#include "rig/doctor/checks.h"
#include "rig/validity.h"
#include "store/store.h"

enum { ENOUGH_FREE_MB = 50 }; // a few dozen sessions

void check_priority(Doctor *doctor) {
    if (priority_is_allowed()) {
        findings_add(doctor->findings, FINDING_RESULT, "priority",
                     "Real-time priority is allowed.");
        return;
    }
    findings_add(doctor->findings, FINDING_WARNING, "priority",
                 "No real-time priority, so times are a little less exact.");
    findings_fix(doctor->findings, "%s", PRIORITY_ADVICE);
}

static void report_calibration(const Rig *rig, const Monitor *monitor, Findings *findings) {
    Buffer doubt = {0};
    bool doubted = rig_find_doubt(rig, monitor, &doubt);
    if (rig->geometry_measured && rig->luminance_measured) {
        findings_add(findings, doubted ? FINDING_WARNING : FINDING_RESULT, "calibration",
                     "A screen %.1f cm wide at %.1f cm; white is %.1f cd/m2.", rig->screen_width_cm,
                     rig->distance_cm, rig->white_cd_m2);
    } else {
        findings_add(findings, FINDING_WARNING, "calibration",
                     "%s not measured, so sessions are uncalibrated.",
                     rig->geometry_measured    ? "Luminance is"
                     : rig->luminance_measured ? "Width and distance are"
                                               : "Width, distance and luminance are");
        findings_fix(findings, "Run `plowlab calibrate`.");
    }
    if (doubted) findings_fix(findings, "%s", buffer_text(&doubt));
    buffer_release(&doubt);
    rig_warn_if_implausible(rig, findings);
}

void check_calibration(Doctor *doctor) {
    Rig *rig = &doctor->rig;
    Error error;
    if (rig_open(rig, doctor->def->rig_path, &error)) {
        Monitor monitor = doctor->on_screen ? monitor_of_window(doctor->window) : (Monitor){0};
        report_calibration(rig, &monitor, doctor->findings);
        return;
    }
    findings_add(doctor->findings, FINDING_PROBLEM, "calibration", "%s", error.message);
    findings_fix(doctor->findings, "Run `plowlab calibrate`.");
    rig_close(rig);
    rig_parse(rig, NULL, &error);
}

// The folder of `path`, or the nearest one above it that exists.
static char *nearest_folder(const char *path) {
    char *folder = path_folder(path);
    while (!path_exists(folder) && strcmp(folder, ".") != 0) {
        char *above = path_folder(folder);
        free(folder);
        folder = above;
    }
    return folder;
}

// By trying, since a full disk or a network share may refuse what its permissions allow.
static bool can_write_in(const char *folder) {
    char name[64];
    snprintf(name, sizeof name, ".plowlab-doctor-%ld", os_process_id());
    char *path = path_join(folder, name);
    FILE *file = os_create(path, OS_PRIVATE);
    bool written = file && fputc('x', file) != EOF && fflush(file) == 0 && os_sync(path);
    int cause = errno;
    if (file) {
        fclose(file);
        os_remove(path);
    }
    free(path);
    errno = cause;
    return written;
}

// It makes no database, and changes none.
static bool can_keep_results(const char *database, const char *folder, Error *error) {
    if (!can_write_in(folder) || (path_exists(database) && !os_can_write(database)))
        return FAIL(error, ERROR_FAILED, "%s cannot be written: %s.", database, strerror(errno));
    if (!path_exists(database)) return true;
    Store *store = store_open(database, STORE_READ, error);
    store_close(store);
    return store != NULL;
}

void check_results(Doctor *doctor) {
    const char *database = doctor->def->database;
    char *folder = nearest_folder(database);
    Error error;
    uint64_t free_bytes = 0;
    if (!can_keep_results(database, folder, &error)) {
        findings_add(doctor->findings, FINDING_PROBLEM, "results", "%s", error.message);
        findings_fix(doctor->findings,
                     "Work in a folder that you may write in, or name another file with --db.");
    } else if (os_folder_free_bytes(folder, &free_bytes) &&
               (double)free_bytes < ENOUGH_FREE_MB * 1e6) {
        findings_add(doctor->findings, FINDING_WARNING, "results",
                     "The disk for %s has under %d MB free.", database, ENOUGH_FREE_MB);
        findings_fix(doctor->findings,
                     "Free some space, or name a file on another disk with --db.");
    } else {
        findings_add(doctor->findings, FINDING_RESULT, "results", "%s can be written.", database);
    }
    free(folder);
}

void check_markers(Doctor *doctor) {
    if (!doctor->def->markers.names[0]) return;
    Error error;
    Markers *markers = markers_open(&(MarkersDef){.to = doctor->def->markers}, &error);
    if (!markers) {
        findings_add(doctor->findings, FINDING_PROBLEM, "markers", "%s", error.message);
        return;
    }
    Buffer kinds = {0};
    markers_add_kinds(markers, &kinds);
    findings_add(doctor->findings, FINDING_RESULT, "markers", "They can be sent by %s.",
                 buffer_text(&kinds));
    buffer_release(&kinds);
    markers_close(markers);
}
