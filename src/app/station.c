#include "app/station.h"

#include <stdio.h>

#include "app/station_facts.h"
#include "platform/priority.h"

static ControlsDef controls_of(const StationDef *def) {
    return (ControlsDef){def->plan->protocol, def->plan->controls, &def->rig->controls,
                         def->portable_input};
}

static bool refuse_unsynced(const Pacer *pacer, Error *error) {
    const OnsetWords *words = onset_words(pacer_onset_quality(pacer));
    return FAIL(error, ERROR_INPUT,
                "frames cannot be timed by vertical sync here, so reaction times would be off. %s "
                "%s To go on all the same, add --unsynced: the session is then marked so.",
                words->meaning, words->fix);
}

static bool open_markers(Station *station, const StationDef *def, Error *error) {
    if (!def->markers.names[0]) return true;
    MarkersDef markers = {def->markers, def->plan->seed, def->window.kind == WINDOW_OFFSCREEN};
    station->markers = markers_open(&markers, error);
    return station->markers != NULL;
}

static bool open_display(Station *station, const StationDef *def, Error *error) {
    WindowDef window = def->window;
    window.drawing = backend_drawing(def->backend);
    station->window = window_create(&window, error);
    if (!station->window) return false;
    station->pacer = pacer_create(station->window);
    if (def->window.kind == WINDOW_OFFSCREEN || def->without_controls) return true;

    if (!pacer_refresh(station->pacer).synced && !def->accept_unsynced)
        return refuse_unsynced(station->pacer, error);
    ControlsDef controls = controls_of(def);
    station->input = controls_open(station->window, &controls, error);
    return station->input != NULL;
}

// What is printed on a key may be in a script that no font here has, even in an English study.
static void label_controls(Station *station, const Plan *plan) {
    for (size_t i = 0; i < plan->protocol->control_count; i++) {
        char *plain = station->plain_labels[i];
        snprintf(plain, sizeof station->plain_labels[i], "%s", plan->controls[i].name);
        if (plan->controls[i].kind == CONTROL_KEY && *plain >= 'a' && *plain <= 'z')
            *plain = (char)(*plain - 'a' + 'A');
        const char *printed = station->input ? input_label(station->input, (int)i) : plain;
        station->labels[i] = canvas_missing_character(station->canvas, printed) ? plain : printed;
    }
}

static Apparatus describe_display(const Station *station, const StationDef *def,
                                  Findings *findings) {
    Refresh refresh = pacer_refresh(station->pacer);
    Apparatus apparatus = {
        .refresh_hz = 1 / refresh.period_s,
        .synced = refresh.synced,
        .calibrated = def->rig->geometry_measured && def->rig->luminance_measured,
        .realtime = station->input && priority_is_allowed(),
        .rig_json = def->rig->json,
        .flakes = def->flakes,
        .photodiode = def->photodiode,
        .input_method = station->input ? input_method(station->input) : "scripted",
        .onset_method = pacer_onset_method(station->pacer),
    };
    int screen_width_px, screen_height_px;
    window_size_px(station->window, &apparatus.width_px, &apparatus.height_px);
    window_screen_size_px(station->window, &screen_width_px, &screen_height_px);
    if (apparatus.width_px > screen_width_px || apparatus.height_px > screen_height_px)
        findings_warning(findings,
                         "the window is larger than the %dx%d screen, so part of it is hidden",
                         screen_width_px, screen_height_px);
    apparatus.fov_deg = rig_fov_deg(def->rig, apparatus.width_px, screen_width_px);
    return apparatus;
}

bool station_open(Station *station, const StationDef *def, Findings *findings, Error *error) {
    *station = (Station){.rig = def->rig, .photodiode = def->photodiode};
    if (!open_markers(station, def, error) || !open_display(station, def, error)) return false;
    Apparatus *apparatus = &station->apparatus;
    *apparatus = describe_display(station, def, findings);
    ControlsDef controls = controls_of(def);
    station_note_facts(station, &controls, findings);
    station->frame_s = 1 / apparatus->refresh_hz; // just as a replay will work it out

    RendererDef picture = renderer_def_default();
    picture.width = apparatus->width_px;
    picture.height = apparatus->height_px;
    picture.fov_deg = apparatus->fov_deg;
    picture.flakes = def->flakes;
    picture.backend = def->backend;
    picture.curves = def->rig->luminance_measured ? &def->rig->curves : NULL;
    picture.offscreen = def->window.kind == WINDOW_OFFSCREEN;
    station->renderer = renderer_create(station->window, &picture, error);
    if (!station->renderer) return false;
    apparatus->gl_renderer = renderer_gl_name(station->renderer);
    apparatus->renderer_edition = RENDERER_EDITION;
    apparatus->backend = renderer_backend_name(station->renderer);
    station->canvas = canvas_create(station->renderer, error);
    if (!station->canvas) return false;
    station->painter = page_painter_create(station->canvas, picture.width, picture.height,
                                           def->plan->protocol, error);
    label_controls(station, def->plan);
    return station->painter != NULL;
}

void station_close(Station *station) {
    page_painter_destroy(station->painter);
    if (station->canvas) canvas_destroy(station->canvas);
    if (station->renderer) renderer_destroy(station->renderer);
    input_destroy(station->input);
    pacer_destroy(station->pacer);
    window_destroy(station->window);
    markers_close(station->markers);
    arena_release(&station->arena);
    *station = (Station){0};
}
