#include <string.h>

#include "base/memory.h"
#include "front/start/actions/actions.h"
#include "front/start/dialogs/form.h"

static const char SEPARATORS[] = " ,";

static const char *markers_in_words(Arena *arena, const MarkerDestinations *markers) {
    const char *words = "";
    for (size_t i = 0; i < MARKER_DESTINATION_LIMIT && markers->names[i]; i++)
        words = arena_printf(arena, "%s%s%s", words, i ? " " : "", markers->names[i]);
    return words;
}

// What each name means is checked when a session opens it.
static bool read_markers(Arena *arena, const char *words, MarkerDestinations *markers,
                         Error *error) {
    *markers = (MarkerDestinations){0};
    for (size_t i = 0; *(words += strspn(words, SEPARATORS)); i++) {
        if (i == MARKER_DESTINATION_LIMIT)
            return FAIL(error, ERROR_INPUT, "Markers can go to at most %d places.",
                        MARKER_DESTINATION_LIMIT);
        size_t length = strcspn(words, SEPARATORS);
        markers->names[i] = arena_text_part(arena, words, length);
        words += length;
    }
    return true;
}

void act_set_options(Desk *desk) {
    Backdrop home = home_backdrop(desk);
    StartSettings *settings = &desk->settings;
    StationDef station = desk->station;
    TextField markers;
    text_field_set(&markers, markers_in_words(&settings->arena, &station.markers));
    const FormRow rows[] = {
        {"The subject's monitor, counted from 0 (--display)", .number = &station.window.display,
         .high = LIMIT_DISPLAYS - 1},
        {"Send markers to: lsl, serial:PORT or both (--markers)", .text = &markers},
        {"Draw a patch for a photodiode (--photodiode)", .tick = &station.photodiode},
        {"Accept a display without vertical sync (--unsynced)", .tick = &station.accept_unsynced},
        {.label = "Without vertical sync, reaction times are off, and the session is marked so. "
                  "All but this last choice are remembered on this machine."}};
    while (form_fill(&home, "Options", rows, COUNT_OF(rows), "Apply")) {
        Error error;
        if (!read_markers(&settings->arena, markers.entry.text, &station.markers, &error)) {
            dialog_tell_error(&home, "Options", &error);
            continue;
        }
        desk->station = station;
        settings->display = station.window.display;
        settings->photodiode = station.photodiode;
        settings->markers = station.markers;
        desk_remember(desk);
        return;
    }
}

const char *options_in_words(Arena *arena, const StationDef *station) {
    int display = station->window.display;
    const char *markers = markers_in_words(arena, &station->markers);
    const char *words = arena_printf(
        arena, "%s%s%s%s%s%s", display ? arena_printf(arena, ", monitor %d", display) : "",
        station->window.kind == WINDOW_FRAMED ? ", in a window" : "",
        *markers ? ", markers to " : "", markers, station->photodiode ? ", photodiode" : "",
        station->accept_unsynced ? ", unsynced" : "");
    return *words ? words + 2 : NULL;
}
