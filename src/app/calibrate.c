#include "app/calibrate.h"

#include "app/calibration_screen.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "rig/photometer/read.h"
#include "rig/summary.h"
#include "rig/validity.h"

static bool take_readings(Rig *rig, const char *path, Findings *findings, Error *error) {
    size_t size = 0;
    char *bytes = path_read(path, LIMIT_TEXT_FILE_BYTES, &size, error);
    Readings readings;
    bool read = bytes &&
                photometer_read(&readings, &(SourceFile){path, path, bytes, size}, findings, error);
    if (read) rig_set_readings(rig, &readings);
    free(bytes);
    return read;
}

// With nobody to ask it is taken, so that scripts work. The summary then warns of it.
static bool confirm_geometry(const Rig *rig, const Monitor *monitor, Findings *findings,
                             Error *error) {
    Buffer doubt = {0};
    bool confirmed =
        !findings_can_ask(findings) ||
        !rig_geometry_is_implausible(rig->screen_width_cm, rig->distance_cm, monitor, &doubt) ||
        findings_confirm(findings, "%s Save it all the same?", buffer_text(&doubt));
    buffer_release(&doubt);
    return confirmed || FAIL(error, ERROR_INPUT, "Nothing was changed.");
}

static bool take_measurements(Rig *rig, const CalibrateDef *def, const Monitor *monitor,
                              Findings *findings, Error *error) {
    bool width = def->screen_width_cm > 0, distance = def->distance_cm > 0;
    if (width != distance && !rig->geometry_measured)
        return FAIL(
            error, ERROR_INPUT,
            "A visual angle needs both --screen-width-cm and --distance-cm. Give the other too.");
    if (def->this_monitor && !monitor_is_known(monitor))
        return FAIL(error, ERROR_FAILED,
                    "--this-monitor finds no monitor. Run it from the rig's own desktop, and check "
                    "--display.");
    rig->geometry_measured |= width;
    if (width) rig->screen_width_cm = def->screen_width_cm;
    if (distance) rig->distance_cm = def->distance_cm;
    if (def->readings_path && !take_readings(rig, def->readings_path, findings, error))
        return false;
    if (width || (def->this_monitor && rig->geometry_measured)) rig->geometry_monitor = *monitor;
    if (def->readings_path || (def->this_monitor && rig->luminance_measured))
        rig->luminance_monitor = *monitor;
    return (!width && !distance) || confirm_geometry(rig, monitor, findings, error);
}

static bool measure(Rig *rig, const char *path, const CalibrateDef *def, Monitor *monitor,
                    Findings *findings, Error *error) {
    bool given =
        def->screen_width_cm > 0 || def->distance_cm > 0 || def->readings_path || def->this_monitor;
    if (given) *monitor = monitor_of_display(def->window.display);
    bool saved =
        given ? take_measurements(rig, def, monitor, findings, error) && rig_save(rig, path, error)
              : calibration_screen_run(rig, path, def->window, monitor, findings, error);
    if (saved) findings_message(findings, "Saved in %s.", path);
    return saved;
}

bool calibrate_rig(const CalibrateDef *def, Findings *findings, Error *error) {
    Rig rig;
    char *path = rig_path(def->rig_path);
    Monitor monitor = def->show_only ? monitor_of_display(def->window.display) : (Monitor){0};
    bool done = (def->show_only ? rig_open : rig_open_to_change)(&rig, def->rig_path, error);
    done = done && (def->show_only || measure(&rig, path, def, &monitor, findings, error));
    if (done) rig_summarize(&rig, &monitor, findings);
    rig_close(&rig);
    free(path);
    return done;
}
