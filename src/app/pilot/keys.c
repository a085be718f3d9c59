#include "app/pilot/keys.h"

#include <string.h>

#include "base/memory.h"

const KeyHelp PILOT_KEY_HELP[] = {
    {"Space", "pause, or go on"},
    {".", "step one frame"},
    {"R   N   B", "repeat this trial; skip to the next; go back"},
    {"\u2191 \u2193", "choose a parameter"},
    {"\u2190 \u2192", "change it (Shift: five steps)"},
    {"Enter", "type its value: a number, a name, a file, JSON, or auto"},
    {"Backspace", "give it back to the protocol (Shift: all of them)"},
    {"J", "print the settings on the terminal, as protocol JSON"},
    {"1   2   3", "snow; rain; clear, and reset the ground"},
    {"6   7", "wind from the left; from the right"},
    {"8   9   0", "head wind; tail wind; calm"},
    {"E", "let the ground and the hour evolve, sped up"},
    {"F", "just follow the plow, with no speed change"},
    {"Mouse", "drag to look; right-drag to slide; wheel to move"},
    {"C", "put the camera back in the driver's seat"},
    {"Tab", "hide the panels, or show them"},
    {"H or F1", "this help"},
    {"Ctrl", "with a key that is also a response: its action here"},
    {"Escape", "quit"},
    {0},
};

enum { PRESET_LIMIT = 6, SHIFT_STEPS = 5 };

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
    const char *key = strncmp(event->key, "keypad ", 7) ? event->key : event->key + 7;
    for (size_t i = 0; i < COUNT_OF(PRESETS); i++)
        if (!strcmp(key, PRESETS[i].key)) apply_preset(pilot, &PRESETS[i]);
    bool following =
        pilot->settings.changed[PARAM_AT(timeout_s)] && pilot->params.speed_delta_mph == 0;
    if (!strcmp(key, FOLLOW.key)) apply_preset(pilot, following ? &STOP_FOLLOWING : &FOLLOW);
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
    if (event_is_key(event, "down")) console->selected = (console->selected + 1) % PARAM_COUNT;
    if (event_is_key(event, "up"))
        console->selected = (console->selected + PARAM_COUNT - 1) % PARAM_COUNT;
    if (event_is_enter(event)) set_typing(console, true);

    LiveSettings settings = pilot->settings;
    int steps = (event_is_key(event, "right") - event_is_key(event, "left")) *
                (event->shift ? SHIFT_STEPS : 1);
    if (steps &&
        live_settings_nudge(&settings, &pilot->arena, console->selected, &pilot->stage.params,
                            pilot->stage.sky.hour, steps, &pilot->notice))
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

static void handle_switches(PilotConsole *console, Pilot *pilot, const WindowEvent *event) {
    pilot->paused ^= event_is_key(event, "space");
    pilot->evolving ^= event_is_key(event, "e");
    console->hidden ^= event_is_key(event, "tab");
    console->help ^= event_is_key(event, "h") || event_is_key(event, "f1");
    if (event_is_key(event, "c")) pilot->camera = (FreeCamera){0};
    if (event_is_key(event, "j")) tell_protocol(pilot);
    if (event_is_key(event, "escape")) {
        console->quit = !console->help;
        console->help = false;
    }
}

static bool is_response_key(const Pilot *pilot, const WindowEvent *event) {
    return !event->ctrl && (!strcmp(event->key, pilot->plan->approach.name) ||
                            !strcmp(event->key, pilot->plan->withdraw.name));
}

bool pilot_keys_handle(PilotConsole *console, Pilot *pilot, const WindowEvent *event, double now_s,
                       Error *error) {
    console->quit |= event->kind == WINDOW_QUIT;
    if (free_camera_handle(&pilot->camera, event)) return true;
    if (console->typing) {
        handle_typing(console, pilot, event);
        return true;
    }
    if (event->kind != WINDOW_KEY_DOWN || is_response_key(pilot, event)) return true;
    handle_parameters(console, pilot, event);
    if (event_is_key(event, ".")) pilot->paused = pilot->stepping = true;
    if (event->repeat) return true;
    handle_switches(console, pilot, event);
    handle_presets(pilot, event);
    int step = event_is_key(event, "n") - event_is_key(event, "b");
    return !(step || event_is_key(event, "r")) || pilot_go(pilot, step, now_s, error);
}
