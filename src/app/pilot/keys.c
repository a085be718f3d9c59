#include "app/pilot/keys.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"

const KeyHelp PILOT_KEY_HELP[] = {
    {KEY_CAP("Space"), "pause, or go on"},
    {KEY_CAP("."), "step one frame"},
    {KEY_CAP("R") " " KEY_CAP("N") " " KEY_CAP("B"),
     "repeat this trial; skip to the next; go back"},
    {KEY_CAP("\u2191") " " KEY_CAP("\u2193"), "choose a parameter (Page keys: by heading)"},
    {KEY_CAP("\u2190") " " KEY_CAP("\u2192"), "change it (Shift: five steps)"},
    {KEY_CAP("Enter"), "type its value: a number, name, file, JSON, or auto"},
    {KEY_CAP("Backspace"), "give it back to the protocol (Shift: all of them)"},
    {KEY_CAP("J"), "print the settings on the terminal, as protocol JSON"},
    {KEY_CAP("1") " " KEY_CAP("2") " " KEY_CAP("3"), "snow; rain; clear, and reset the ground"},
    {KEY_CAP("6") " " KEY_CAP("7"), "wind from the left; from the right"},
    {KEY_CAP("8") " " KEY_CAP("9") " " KEY_CAP("0"), "head wind; tail wind; calm"},
    {KEY_CAP("E"), "let the ground and the hour evolve, sped up"},
    {KEY_CAP("F"), "just follow the plow, with no speed change"},
    {"On the list", "click an arrow or the value; right-click gives it back"},
    {"On the scene", "drag to look; right-drag to slide; wheel to move"},
    {KEY_CAP("C"), "put the camera back in the driver's seat"},
    {KEY_CAP("Tab"), "hide the panels, or show them"},
    {KEY_CAP("H") " " KEY_CAP("F1"), "this help"},
    {KEY_CAP("Ctrl"), "with a key that is also a response: its action here"},
    {KEY_CAP("Escape"), "quit"},
    {0},
};

enum { PRESET_LIMIT = 6, SHIFT_STEPS = 5, ROWS_PER_WHEEL_CLICK = 3 };

// A NULL value gives the parameter back to the protocol.
typedef struct {
    const char *key;
    size_t count;
    struct {
        size_t index;
        const char *value;
    } changes[PRESET_LIMIT];
} Preset;

static const Preset PRESETS[] = {
    {"1",
     3,
     {{PARAM_AT(snow_mm_h), "4"}, {PARAM_AT(rain_mm_h), "0"}, {PARAM_AT(visibility_m), "auto"}}},
    {"2",
     4,
     {{PARAM_AT(snow_mm_h), "0"},
      {PARAM_AT(rain_mm_h), "12"},
      {PARAM_AT(visibility_m), "auto"},
      {PARAM_AT(wetness), "0.7"}}},
    {"3",
     6,
     {{PARAM_AT(snow_mm_h), "0"},
      {PARAM_AT(rain_mm_h), "0"},
      {PARAM_AT(visibility_m), "auto"},
      {PARAM_AT(wetness), NULL},
      {PARAM_AT(snow_depth_cm), NULL},
      {PARAM_AT(road_surface), NULL}}},
    {"6", 2, {{PARAM_AT(wind_mps), "10"}, {PARAM_AT(wind_from_deg), "-90"}}},
    {"7", 2, {{PARAM_AT(wind_mps), "10"}, {PARAM_AT(wind_from_deg), "90"}}},
    {"8", 2, {{PARAM_AT(wind_mps), "10"}, {PARAM_AT(wind_from_deg), "0"}}},
    {"9", 2, {{PARAM_AT(wind_mps), "10"}, {PARAM_AT(wind_from_deg), "180"}}},
    {"0", 1, {{PARAM_AT(wind_mps), "0"}}},
};
static const Preset FOLLOW = {
    "f", 2, {{PARAM_AT(speed_delta_mph), "0"}, {PARAM_AT(timeout_s), "120"}}};
static const Preset STOP_FOLLOWING = {
    "f", 2, {{PARAM_AT(speed_delta_mph), NULL}, {PARAM_AT(timeout_s), NULL}}};

static void apply_preset(Pilot *pilot, const Preset *preset) {
    LiveSettings settings = pilot->settings;
    for (size_t i = 0; i < preset->count; i++) {
        size_t index = preset->changes[i].index;
        const char *value = preset->changes[i].value;
        settings.changed[index] = false;
        if (value && !live_settings_set(&settings, &pilot->arena, index, value, &pilot->notice))
            return;
    }
    pilot_try_settings(pilot, &settings);
}

static void handle_presets(Pilot *pilot, const WindowEvent *event) {
    for (size_t i = 0; i < COUNT_OF(PRESETS); i++)
        if (!strcmp(event->key, PRESETS[i].key)) apply_preset(pilot, &PRESETS[i]);
    bool following =
        pilot->settings.changed[PARAM_AT(timeout_s)] && pilot->params.speed_delta_mph == 0;
    if (!strcmp(event->key, FOLLOW.key)) apply_preset(pilot, following ? &STOP_FOLLOWING : &FOLLOW);
}

static void set_typing(PilotConsole *console, bool typing) {
    console->typing = typing;
    console->entry = (TextEntry){0};
    window_accept_text(console->window, typing);
}

static void handle_typing(PilotConsole *console, Pilot *pilot, const WindowEvent *event) {
    text_entry_handle(&console->entry, event);
    LiveSettings settings = pilot->settings;
    if (event_is_enter(event) && *console->entry.text &&
        live_settings_set(&settings, &pilot->arena, console->selected, console->entry.text,
                          &pilot->notice))
        pilot_try_settings(pilot, &settings);
    if (event_is_enter(event) || event_is_key(event, "escape")) set_typing(console, false);
}

static void handle_parameters(PilotConsole *console, Pilot *pilot, const WindowEvent *event) {
    bool by_heading = event_is_key(event, "pagedown") || event_is_key(event, "pageup");
    bool back = event_is_key(event, "up") || event_is_key(event, "pageup");
    if (by_heading || back || event_is_key(event, "down")) {
        do console->selected = (console->selected + (back ? PARAM_COUNT - 1 : 1)) % PARAM_COUNT;
        while (by_heading && !param_heading(console->selected));
    }
    if (event_is_enter(event)) set_typing(console, true);

    LiveSettings settings = pilot->settings;
    int steps = (event_is_key(event, "right") - event_is_key(event, "left")) *
                (event->shift ? SHIFT_STEPS : 1);
    if (steps && live_settings_nudge(&settings, &pilot->arena, console->selected,
                                     &pilot->showing.record.trial.params, pilot->stage.sky.hour,
                                     steps, &pilot->notice))
        pilot_try_settings(pilot, &settings);
    if (event_is_key(event, "backspace")) {
        for (size_t i = 0; i < PARAM_COUNT; i++)
            settings.changed[i] &= !event->shift && i != console->selected;
        pilot_try_settings(pilot, &settings);
    }
}

static void tell_protocol(const Pilot *pilot) {
    Buffer text = {0};
    live_settings_add_protocol(&text, &pilot->params);
    findings_add(pilot->findings, FINDING_DATA, NULL, "%s", buffer_text(&text));
    buffer_release(&text);
}

static bool is_help_key(const WindowEvent *event) {
    return event_is_key(event, "h") || event_is_key(event, "f1");
}

static void set_help(PilotConsole *console, Pilot *pilot, bool help) {
    if (help) console->paused_before_help = pilot->paused;
    pilot->paused = help || console->paused_before_help;
    console->help = help;
}

static void handle_switches(PilotConsole *console, Pilot *pilot, const WindowEvent *event) {
    pilot->paused ^= event_is_key(event, "space");
    pilot->evolving ^= event_is_key(event, "e");
    console->hidden ^= event_is_key(event, "tab");
    if (is_help_key(event)) set_help(console, pilot, true);
    if (event_is_key(event, "c")) pilot->camera = (FreeCamera){0};
    if (event_is_key(event, "j")) tell_protocol(pilot);
    console->quit |= event_is_key(event, "escape");
}

static bool is_response_key(const Pilot *pilot, const WindowEvent *event) {
    for (size_t i = 0; !event->ctrl && i < pilot->study->protocol->control_count; i++)
        if (!strcmp(event_is_enter(event) ? "enter" : event->key, pilot->plan->controls[i].name))
            return true;
    return false;
}

static bool handle_key(PilotConsole *console, Pilot *pilot, const WindowEvent *event, double now_s,
                       Error *error) {
    handle_parameters(console, pilot, event);
    if (event_is_key(event, ".")) pilot->paused = pilot->stepping = true;
    if (event->repeat) return true;
    handle_switches(console, pilot, event);
    handle_presets(pilot, event);
    int step = event_is_key(event, "n") - event_is_key(event, "b");
    return !(step || event_is_key(event, "r")) || pilot_go(pilot, step, now_s, error);
}

static bool handle_click(PilotConsole *console, Pilot *pilot, const PilotHotspot *hotspot,
                         const WindowEvent *click, double now_s, Error *error) {
    if (console->typing) set_typing(console, false);
    bool on_parameter = hotspot->parameter != NO_PARAMETER;
    if (on_parameter) console->selected = console->scrolled_to = (size_t)hotspot->parameter;
    console->top_row += hotspot->scroll_rows;
    const char *key = click->button == 1 ? hotspot->key : NULL;
    if (click->button == 3 && on_parameter) key = "backspace";
    if (!key) return true;
    WindowEvent press = {.kind = WINDOW_KEY_DOWN};
    snprintf(press.key, sizeof press.key, "%s", key);
    return handle_key(console, pilot, &press, now_s, error);
}

static bool handle_mouse(PilotConsole *console, Pilot *pilot, const WindowEvent *event,
                         double now_s, Error *error) {
    if (event->kind != WINDOW_MOUSE_WHEEL)
        console->pointer = (CanvasPoint){(float)event->x_px, (float)event->y_px};
    const PilotHotspot *hotspot = pilot_hotspots_at(&console->hotspots, console->pointer);
    if (event->kind == WINDOW_MOUSE_DOWN) console->pressed_on_panel = hotspot != NULL;
    if (hotspot && event->kind == WINDOW_MOUSE_DOWN)
        return handle_click(console, pilot, hotspot, event, now_s, error);
    if (hotspot && event->kind == WINDOW_MOUSE_WHEEL)
        console->top_row -= ROWS_PER_WHEEL_CLICK * event->dy_px;
    else if (event->kind == WINDOW_MOUSE_WHEEL || !console->pressed_on_panel)
        free_camera_handle(&pilot->camera, event);
    return true;
}

static bool is_typed_answer(const Pilot *pilot, const WindowEvent *event) {
    return !event->ctrl && !pilot->blank && !pilot->paused &&
           pilot->view.shot.kind == PART_QUESTION &&
           task_form_types(pilot->study->protocol->task.form, event->key);
}

bool pilot_keys_handle(PilotConsole *console, Pilot *pilot, const WindowEvent *event, double now_s,
                       Error *error) {
    console->quit |= event->kind == WINDOW_QUIT;
    if (console->help) {
        if (event->kind == WINDOW_MOUSE_DOWN || (event->kind == WINDOW_KEY_DOWN && !event->repeat))
            set_help(console, pilot, false);
        return true;
    }
    if (event->kind == WINDOW_MOUSE_MOVE || event->kind == WINDOW_MOUSE_DOWN ||
        event->kind == WINDOW_MOUSE_WHEEL)
        return handle_mouse(console, pilot, event, now_s, error);
    if (console->typing)
        handle_typing(console, pilot, event);
    else if (event->kind == WINDOW_KEY_DOWN && is_typed_answer(pilot, event))
        pilot_act(pilot, (Action){ACTION_KEY, .key = event->key}, now_s);
    else if (event->kind == WINDOW_KEY_DOWN && !is_response_key(pilot, event))
        return handle_key(console, pilot, event, now_s, error);
    return true;
}

void pilot_console_release(PilotConsole *console) {
    free(console->hotspots.items);
}
