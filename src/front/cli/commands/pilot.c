#include "app/pilot/pilot.h"

#include "app/pilot/panel.h"
#include "app/station.h"
#include "base/random.h"
#include "base/terminal.h"
#include "rig/arguments.h"
#include "rig/controls.h"

typedef struct {
    Station station;
    PilotLog log;
    Pilot pilot;
    PilotConsole console;
    PilotPanel panel;
    double shown_s;
    bool failed;
    Error *error;
} Cockpit;

static void show_frame(Cockpit *c) {
    double expected_s = pacer_begin_frame(c->station.pacer),
           began_s = pacer_now_s(c->station.pacer);
    pilot_draw(&c->pilot, expected_s);
    renderer_finish(c->station.renderer);
    double drawing_s = pacer_now_s(c->station.pacer) - began_s;
    pilot_panel_draw(&c->panel, &c->pilot, &c->console);
    double shown_s = pacer_show(c->station.pacer);
    pilot_frame_shown(&c->pilot, shown_s);
    pilot_panel_note_frame(&c->panel, shown_s - c->shown_s, drawing_s);
    c->shown_s = shown_s;
}

static bool take_input(Cockpit *c) {
    double now_s = pacer_now_s(c->station.pacer);
    for (InputEvent event; input_next(c->station.input, &event);) {
        if (event.kind == INPUT_RESPONSE && !c->console.typing)
            pilot_respond(&c->pilot, controls_direction(&event), event.time_s);
        if (event.kind == INPUT_WINDOW &&
            !pilot_keys_handle(&c->console, &c->pilot, &event.window, now_s, c->error))
            return false;
    }
    return pilot_tick(&c->pilot, now_s, c->error);
}

static void fly(void *context) {
    Cockpit *c = context;
    while (!c->console.quit && !c->failed) {
        show_frame(c);
        c->failed = !take_input(c);
    }
}

static bool board_and_fly(Cockpit *c, const Study *study, const Arguments *arguments,
                          uint32_t seed) {
    const Station *station = &c->station;
    c->shown_s = pacer_now_s(station->pacer);
    c->log = (PilotLog){argument_text(arguments, "db", DEFAULT_DATABASE), arguments, study,
                        .apparatus = station->apparatus};
    c->pilot = (Pilot){study, station->renderer, &c->log, station->frame_s, .origin_s = c->shown_s};
    c->console = (PilotConsole){.window = station->window};
    c->panel = (PilotPanel){station->canvas,
                            (float)station->apparatus.width_px,
                            (float)station->apparatus.height_px,
                            controls_label(station->input, DIRECTION_APPROACH),
                            controls_label(station->input, DIRECTION_WITHDRAW),
                            .fov_deg = station->apparatus.fov_deg};
    c->failed = !pilot_start(&c->pilot, seed, c->shown_s, c->error);
    if (!c->failed)
        terminal_message("Piloting with seed %u. H lists the keys, and Escape quits.", seed);
    input_attend(station->input, fly, c);
    pilot_log_close(&c->log);
    pilot_panel_release(&c->panel);
    pilot_release(&c->pilot);
    return !c->failed;
}

static bool pilot_study(const Study *study, const Rig *rig, const Arguments *arguments,
                        Error *error) {
    uint32_t seed = 0;
    StationDef def = {.window = {.title = "plowlab pilot", .show_cursor = true},
                      .rig = rig,
                      .flakes = study->protocol->flakes,
                      .accept_unsynced = true};
    if (!random_from_system(&seed, sizeof seed, error) || !argument_seed(arguments, &seed, error) ||
        !argument_window(arguments, &def.window, error) ||
        !argument_backend(arguments, &def.backend, error))
        return false;
    // The pilot keeps the protocol's own keys, as its first subject does.
    def.plan =
        &(Plan){.approach = study->protocol->approach, .withdraw = study->protocol->withdraw};
    Cockpit cockpit = {.error = error};
    bool done = station_open(&cockpit.station, &def, error) &&
                board_and_fly(&cockpit, study, arguments, seed);
    station_close(&cockpit.station);
    return done;
}

static bool run_pilot(const Arguments *arguments, Error *error) {
    Study study = {0};
    Rig rig;
    bool done = rig_open(&rig, arguments, error) && study_open(&study, arguments, error) &&
                pilot_study(&study, &rig, arguments, error);
    study_close(&study);
    rig_close(&rig);
    return done;
}

const Command COMMAND_PILOT = {
    .name = "pilot",
    .operand = "[PROTOCOL]",
    .summary = "Try the trials yourself, with every figure on screen and live controls.",
    .details =
        "H lists the keys. Trials that you answer without pausing or changing anything are stored "
        "as pilot data, which export and report leave out unless given --include pilot.",
    .example = "plowlab pilot blizzard --set time_of_day=night --window 1280x720",
    .options =
        (const Option[]){
            OPTION_SET,
            OPTION_WINDOW,
            OPTION_DISPLAY,
            {.name = "seed", .value = "N", .help = "Show the trials of this seed's plan."},
            OPTION_DB,
            OPTION_FLAKES,
            OPTION_BACKEND,
            OPTION_RIG,
            {0}},
    .run = run_pilot,
};
