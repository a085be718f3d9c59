#include <string.h>

#include "platform/pacer.h"
#include "rig/controls.h"
#include "rig/doctor/checks.h"

enum { OFFSCREEN_WIDTH_PX = 1280, OFFSCREEN_HEIGHT_PX = 720 };
static const double STEADY_JITTER_S = 0.0002; // a fifth of the millisecond that times are good to

// Without a display, the rest is checked offscreen.
void check_display(Doctor *doctor) {
    WindowDef def = doctor->def->window;
    def.title = "plowlab doctor";
    def.drawing = backend_drawing(doctor->def->backend);
    Error *error = doctor->error;
    doctor->window = window_create(&def, error);
    doctor->on_screen = doctor->window != NULL;
    if (doctor->window || error->kind == ERROR_INPUT) return;
    findings_add(doctor->findings, FINDING_PROBLEM, "display",
                 "No window opens, so sync and input are unchecked.");
    findings_fix(doctor->findings, "%s", error->message);
    if (def.kind == WINDOW_FULL_SCREEN)
        def = (WindowDef){
            .width = OFFSCREEN_WIDTH_PX, .height = OFFSCREEN_HEIGHT_PX, .drawing = def.drawing};
    def.kind = WINDOW_OFFSCREEN;
    doctor->window = window_create(&def, error);
}

static void report_synced(Doctor *doctor, const Pacer *pacer, const OnsetWords *words) {
    Refresh refresh = pacer_refresh(pacer);
    bool steady = refresh.jitter_s < STEADY_JITTER_S;
    findings_add(doctor->findings,
                 steady && !refresh.slowed && !words->fix ? FINDING_RESULT : FINDING_WARNING,
                 "sync",
                 "Vertical sync at %.3f Hz, with an SD of %.3f ms. Onsets are stamped by %s.",
                 1 / refresh.period_s, 1e3 * refresh.jitter_s, pacer_onset_method(pacer));
    if (refresh.slowed) findings_fix(doctor->findings, SLOWED_ADVICE);
    if (!steady)
        findings_fix(doctor->findings, "Close other programs, and allow real-time priority.");
}

void check_sync(Doctor *doctor) {
    Pacer *pacer = pacer_create(doctor->window);
    const OnsetWords *words = onset_words(pacer_onset_quality(pacer));
    doctor->drawing_s = pacer_refresh(pacer).drawing_s;
    if (pacer_refresh(pacer).synced)
        report_synced(doctor, pacer, words);
    else
        findings_add(doctor->findings, FINDING_PROBLEM, "sync",
                     "No vertical sync, so `run` needs --unsynced. Onsets are stamped by %s.",
                     pacer_onset_method(pacer));
    findings_detail(doctor->findings, "Their quality is \"%s\". %s", words->name, words->meaning);
    if (words->fix) findings_fix(doctor->findings, "%s", words->fix);
    pacer_destroy(pacer);
}

void check_input(Doctor *doctor) {
    const Protocol *protocol = doctor->study->protocol;
    ControlsDef controls = {protocol, protocol->controls, &doctor->rig.controls, false};
    Error error;
    Input *input = controls_open(doctor->window, &controls, &error);
    if (!input) {
        findings_add(doctor->findings, FINDING_PROBLEM, "input", "%s", error.message);
        return;
    }
    bool polled_keys = strcmp(input_method(input), "sdl-poll") == 0;
    Buffer line = {0}, guess = {0};
    for (size_t i = 0; i < protocol->control_count; i++)
        buffer_printf(&line, "%s%s", i ? " and " : "", input_label(input, (int)i));
    buffer_printf(&line, ", read by %s. Devices: ", input_method(input));
    controls_add_devices(&line, &controls, input);
    bool guessed = controls_add_guess(&guess, &controls, input);
    findings_add(doctor->findings, polled_keys || guessed ? FINDING_WARNING : FINDING_RESULT,
                 "input", "Responses are %s.", buffer_text(&line));
    if (guessed) {
        findings_detail(doctor->findings, "%s", buffer_text(&guess));
        findings_fix(doctor->findings, "Run `plowlab controls`.");
    }
    if (polled_keys)
        findings_fix(doctor->findings,
                     "Keys are timed most exactly on an X11 desktop, by a build with X11.");
    buffer_release(&line);
    buffer_release(&guess);
    input_destroy(input);
}
