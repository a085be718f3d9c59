#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "app/flake_budget.h"
#include "app/station.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/terminal.h"
#include "platform/priority.h"
#include "rig/arguments.h"
#include "rig/controls.h"
#include "store/store.h"

enum { OFFSCREEN_WIDTH_PX = 1280, OFFSCREEN_HEIGHT_PX = 720, ENOUGH_FREE_MB = 50 };
static const double STEADY_JITTER_S = 0.0002;

// A problem stops `run`. A warning makes its data worse.
typedef enum { FINE, WARNING, PROBLEM } Verdict;

typedef struct {
    const Arguments *arguments;
    Study study;
    Rig rig;
    Window *window;
    double period_s;
    int verdicts[PROBLEM + 1];
} Doctor;

PRINTF_LIKE(4, 5)
static void report(Doctor *doctor, Verdict verdict, const char *topic, const char *format, ...) {
    static const char *const names[] = {"ok", "warning", "problem"};
    Buffer finding = {0};
    va_list values;
    va_start(values, format);
    buffer_vprintf(&finding, format, values);
    va_end(values);
    terminal_result("%-8s %-12s %s", names[verdict], topic, buffer_text(&finding));
    buffer_release(&finding);
    doctor->verdicts[verdict]++;
}

static void advise(const char *fix) {
    terminal_result("%21s Fix: %s", "", fix);
}

static void check_sync(Doctor *doctor) {
    Pacer *pacer = pacer_create(doctor->window);
    Refresh refresh = pacer_refresh(pacer);
    doctor->period_s = refresh.period_s;
    if (!refresh.synced) {
        report(doctor, PROBLEM, "sync", "No vertical sync, so `run` needs --unsynced.");
        advise(SYNC_ADVICE);
    } else {
        bool steady = refresh.jitter_s < STEADY_JITTER_S;
        report(doctor, steady ? FINE : WARNING, "sync",
               "Vertical sync at %.3f Hz, with an SD of %.3f ms. Onsets are stamped by %s.",
               1 / refresh.period_s, 1e3 * refresh.jitter_s, pacer_onset_method(pacer));
        if (!steady) advise("Close other programs, and allow real-time priority.");
    }
    pacer_destroy(pacer);
}

static void check_input(Doctor *doctor) {
    const Protocol *protocol = doctor->study.protocol;
    Error error;
    Input *input =
        controls_open(doctor->window, protocol->approach, protocol->withdraw, false, &error);
    if (!input) {
        report(doctor, PROBLEM, "input", "%s", error.message);
        return;
    }
    bool polled_keys = strcmp(input_method(input), "sdl-poll") == 0;
    report(doctor, polled_keys ? WARNING : FINE, "input", "Responses are %s and %s, read by %s.",
           controls_label(input, DIRECTION_APPROACH), controls_label(input, DIRECTION_WITHDRAW),
           input_method(input));
    if (polled_keys) advise("Keys are timed most exactly on an X11 desktop, by a build with X11.");
    input_destroy(input);
}

// Without a display, the rest is checked offscreen.
static bool check_display(Doctor *doctor, Error *error) {
    WindowDef def = {.title = "plowlab doctor"};
    if (!argument_window(doctor->arguments, &def, error)) return false;
    doctor->window = window_create(&def, error);
    if (!doctor->window && error->kind == ERROR_INPUT) return false;
    if (doctor->window) {
        check_sync(doctor);
        check_input(doctor);
        return true;
    }
    report(doctor, PROBLEM, "display", "No window opens, so sync and input are unchecked.");
    advise(error->message);
    if (def.kind == WINDOW_FULL_SCREEN)
        def = (WindowDef){.width = OFFSCREEN_WIDTH_PX, .height = OFFSCREEN_HEIGHT_PX};
    def.kind = WINDOW_OFFSCREEN;
    doctor->window = window_create(&def, error);
    return true;
}

static void report_renderer(Doctor *doctor, const char *name) {
    bool software =
        strstr(name, "llvmpipe") || strstr(name, "softpipe") || strstr(name, "Software");
    report(doctor, software ? WARNING : FINE, "renderer", "%s%s", name,
           software ? ", which draws without a graphics card." : "");
    if (software) advise("If this machine has a graphics card, install its driver.");
}

static void report_budget(Doctor *doctor, const RendererDef *picture, const FlakeBudget *budget) {
    const Protocol *protocol = doctor->study.protocol;
    bool fits = budget->sustainable >= protocol->flakes && budget->frame_s < doctor->period_s;
    report(doctor, fits ? FINE : WARNING, "flakes",
           "%s with %d flakes takes %.1f ms of the %.1f ms frame, at %dx%d on the %s back end.",
           protocol->name, budget->flakeless ? 0 : protocol->flakes, 1e3 * budget->frame_s,
           1e3 * doctor->period_s, picture->width, picture->height, budget->backend);
    if (budget->sustainable && !budget->flakeless)
        terminal_result("%21s A budget of %d flakes is sustainable.", "", budget->sustainable);
    if (fits) return;
    advise(budget->sustainable
               ? "Set \"flakes\" in the protocol to that budget, on every rig of the study."
               : "Fewer flakes would not be enough. Lower the screen's resolution, or use a faster "
                 "machine.");
}

static bool check_drawing(Doctor *doctor, Error *error) {
    RendererDef picture = renderer_def_default();
    if (!argument_backend(doctor->arguments, &picture.backend, error)) return false;
    FlakeBudget budget = {0};
    if (doctor->window) {
        int screen_width_px, screen_height_px;
        window_size_px(doctor->window, &picture.width, &picture.height);
        window_screen_size_px(doctor->window, &screen_width_px, &screen_height_px);
        picture.fov_deg = rig_fov_deg(&doctor->rig, picture.width, screen_width_px);
    }
    if (!doctor->window ||
        !flake_budget_measure(&doctor->study, picture, doctor->period_s, &budget, error)) {
        report(doctor, PROBLEM, "renderer", "%s", error->message);
        return true;
    }
    report_renderer(doctor, budget.gl_renderer);
    report_budget(doctor, &picture, &budget);
    return true;
}

static void check_priority(Doctor *doctor) {
    if (priority_is_allowed()) {
        report(doctor, FINE, "priority", "Real-time priority is allowed.");
        return;
    }
    report(doctor, WARNING, "priority", "No real-time priority, so times are a little less exact.");
    advise("As root, put the line \"USER - rtprio 50\", with your user name, in "
           "/etc/security/limits.d/plowlab.conf. Then log in again.");
}

static void check_calibration(Doctor *doctor) {
    Rig *rig = &doctor->rig;
    Error error;
    if (!rig_open(rig, doctor->arguments, &error)) {
        report(doctor, PROBLEM, "calibration", "%s", error.message);
        rig_close(rig);
        rig_parse(rig, NULL, &error);
    } else if (rig->geometry_measured && rig->luminance_measured) {
        report(doctor, FINE, "calibration",
               "A screen %.1f cm wide at %.1f cm; white is %.1f cd/m2.", rig->screen_width_cm,
               rig->distance_cm, rig->white_cd_m2);
        return;
    } else {
        report(doctor, WARNING, "calibration", "%s not measured, so sessions are uncalibrated.",
               rig->geometry_measured    ? "Luminance is"
               : rig->luminance_measured ? "Width and distance are"
                                         : "Width, distance and luminance are");
    }
    advise("Run `plowlab calibrate`.");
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

static bool can_write_in(const char *folder) {
    char *name = path_join(folder, ".plowlab-doctor-XXXXXX");
    int file = mkstemp(name);
    bool written = file >= 0 && write(file, "x", 1) == 1 && fsync(file) == 0;
    int cause = errno;
    if (file >= 0) {
        close(file);
        unlink(name);
    }
    free(name);
    errno = cause;
    return written;
}

// It makes no database, and changes none.
static bool can_keep_results(const char *database, const char *folder, Error *error) {
    if (!can_write_in(folder) || (path_exists(database) && access(database, W_OK) != 0))
        return FAIL(error, ERROR_FAILED, "%s cannot be written: %s.", database, strerror(errno));
    if (!path_exists(database)) return true;
    Store *store = store_open(database, STORE_READ, error);
    store_close(store);
    return store != NULL;
}

static void check_results(Doctor *doctor) {
    const char *database = argument_text(doctor->arguments, "db", DEFAULT_DATABASE);
    char *folder = nearest_folder(database);
    Error error;
    struct statvfs disk;
    if (!can_keep_results(database, folder, &error)) {
        report(doctor, PROBLEM, "results", "%s", error.message);
        advise("Work in a folder that you may write in, or name another file with --db.");
    } else if (statvfs(folder, &disk) == 0 &&
               (double)disk.f_bavail * (double)disk.f_frsize < ENOUGH_FREE_MB * 1e6) {
        report(doctor, WARNING, "results", "The disk for %s has under %d MB free.", database,
               ENOUGH_FREE_MB);
        advise("Free some space, or name a file on another disk with --db.");
    } else {
        report(doctor, FINE, "results", "%s can be written.", database);
    }
    free(folder);
}

static bool examine(Doctor *doctor, Error *error) {
    const char *protocol = argument_operand(doctor->arguments);
    if (!study_open_named(&doctor->study, protocol ? protocol : "blizzard", doctor->arguments,
                          error))
        return false;
    check_calibration(doctor);
    check_results(doctor);
    check_priority(doctor);
    if (!check_display(doctor, error) || !check_drawing(doctor, error)) return false;
    int problems = doctor->verdicts[PROBLEM];
    if (problems)
        return FAIL(error, ERROR_FAILED, "this machine is not ready for a subject: %d problem%s.",
                    problems, problems == 1 ? "" : "s");
    terminal_result("This machine can run a subject%s.",
                    doctor->verdicts[WARNING] ? ", but mending the warnings gives better data"
                                              : "");
    return true;
}

static bool run_doctor(const Arguments *arguments, Error *error) {
    Doctor doctor = {.arguments = arguments, .period_s = 1.0 / 60};
    bool ready = examine(&doctor, error);
    window_destroy(doctor.window);
    rig_close(&doctor.rig);
    study_close(&doctor.study);
    return ready;
}

static const Option OPTIONS[] = {
    OPTION_DB, OPTION_WINDOW, OPTION_DISPLAY, OPTION_RIG, OPTION_FLAKES, OPTION_BACKEND, {0},
};

const Command COMMAND_DOCTOR = {
    .name = "doctor",
    .operand = "[PROTOCOL]",
    .summary = "Check this machine as a rig, and say how to fix each problem.",
    .details = "It checks the calibration, whether results can be written, priority, vertical "
               "sync, input, the renderer, and how many flakes the protocol (default blizzard) can "
               "have at the full frame rate. The exit code is 1 if `run` would refuse to start.",
    .example = "plowlab doctor clear-vs-fog",
    .options = OPTIONS,
    .run = run_doctor,
};
