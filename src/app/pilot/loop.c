#include "app/pilot/loop.h"

#include <string.h>

#include "app/pilot/panel.h"
#include "app/station.h"
#include "base/random.h"

typedef struct {
    Station station;
    PilotLog log;
    Pilot pilot;
    PilotConsole console;
    PilotPanel panel;
    double shown_s;
    bool failed;
    Findings *findings;
    Error *error;
} PilotLoop;

static void show_frame(PilotLoop *loop) {
    double expected_s = pacer_begin_frame(loop->station.pacer),
           began_s = pacer_now_s(loop->station.pacer);
    loop->failed = !pilot_draw(&loop->pilot, expected_s, loop->error);
    renderer_finish(loop->station.renderer);
    double drawing_s = pacer_now_s(loop->station.pacer) - began_s;
    pilot_panel_draw(&loop->panel, &loop->pilot, &loop->console);
    double shown_s = pacer_show(loop->station.pacer);
    pilot_frame_shown(&loop->pilot, shown_s);
    pilot_panel_note_frame(&loop->panel, shown_s - loop->shown_s, drawing_s);
    loop->shown_s = shown_s;
}

static bool take_input(PilotLoop *loop) {
    double now_s = pacer_now_s(loop->station.pacer);
    for (InputEvent event; input_next(loop->station.input, &event);) {
        Action action = {ACTION_LEVEL, .role = (size_t)event.binding, .level = event.level};
        if (event.kind == INPUT_RESPONSE) action.kind = ACTION_PRESS;
        bool moved = event.kind == INPUT_RELEASE || event.kind == INPUT_MOVE;
        if (moved || (event.kind == INPUT_RESPONSE && !loop->console.typing))
            pilot_act(&loop->pilot, action, event.time_s);
        if (event.kind == INPUT_WINDOW &&
            !pilot_keys_handle(&loop->console, &loop->pilot, &event.window, now_s, loop->error))
            return false;
    }
    return pilot_tick(&loop->pilot, now_s, loop->error);
}

static void run_frames(void *context) {
    PilotLoop *loop = context;
    while (!loop->console.quit && !loop->failed) {
        show_frame(loop);
        loop->failed = loop->failed || !take_input(loop);
    }
}

static bool pilot_at_station(PilotLoop *loop, const Study *study, const PilotDef *def,
                             uint32_t seed) {
    const Station *station = &loop->station;
    loop->shown_s = pacer_now_s(station->pacer);
    loop->log = (PilotLog){def->database, def->study.overrides, study, loop->findings,
                           .apparatus = station->apparatus};
    loop->pilot = (Pilot){study,
                          station->renderer,
                          &loop->log,
                          station->frame_s,
                          .origin_s = loop->shown_s,
                          .view = {.station = station},
                          .findings = loop->findings};
    loop->console = (PilotConsole){.window = station->window, .pointer = {-1, -1}};
    loop->panel =
        (PilotPanel){station->canvas, (float)station->apparatus.width_px,
                     (float)station->apparatus.height_px, .fov_deg = station->apparatus.fov_deg};
    loop->failed = !pilot_start(&loop->pilot, seed, loop->shown_s, loop->error);
    if (!loop->failed)
        findings_message(loop->findings,
                         "Piloting with seed %u. H lists the keys, and Escape quits.", seed);
    input_attend(station->input, run_frames, loop);
    pilot_log_close(&loop->log);
    pilot_console_release(&loop->console);
    pilot_panel_release(&loop->panel);
    pilot_release(&loop->pilot);
    return !loop->failed;
}

static bool pilot_study(const Study *study, const Rig *rig, const PilotDef *def, Findings *findings,
                        Error *error) {
    uint32_t seed = def->seed;
    if (!def->seed_given && !random_from_system(&seed, sizeof seed, error)) return false;
    StationDef station = {.window = def->window,
                          .rig = rig,
                          .flakes = study->protocol->flakes,
                          .backend = def->backend,
                          .accept_unsynced = true};
    station.window.title = "plowlab pilot";
    station.window.show_cursor = true;
    // The pilot keeps the protocol's own keys, as its first subject does.
    Plan keys = {.protocol = study->protocol};
    memcpy(keys.controls, study->protocol->controls, sizeof keys.controls);
    station.plan = &keys;
    PilotLoop loop = {.findings = findings, .error = error};
    bool done = station_open(&loop.station, &station, findings, error) &&
                trial_view_check(&loop.station, study->design, error) &&
                pilot_at_station(&loop, study, def, seed);
    station_close(&loop.station);
    return done;
}

bool pilot_run(const PilotDef *def, Findings *findings, Error *error) {
    Study study = {0};
    Rig rig;
    bool done = rig_open(&rig, def->rig_path, error) && study_open(&study, &def->study, error) &&
                pilot_study(&study, &rig, def, findings, error);
    study_close(&study);
    rig_close(&rig);
    return done;
}
