#include "base/memory.h"
#include "front/start/actions/actions.h"
#include "front/start/dialogs/form.h"

void act_set_options(Desk *desk) {
    Backdrop home = home_backdrop(desk);
    StationDef station = desk->station;
    const FormRow rows[] = {
        {"The subject's monitor, counted from 0 (--display)", .number = &station.window.display,
         .high = LIMIT_DISPLAYS - 1},
        {"Draw a patch for a photodiode (--photodiode)", .tick = &station.photodiode},
        {"Accept a display without vertical sync (--unsynced)", .tick = &station.accept_unsynced},
        {.label = "Without vertical sync, reaction times are off, and the session is marked so. "
                  "Only the monitor is remembered for another day."}};
    if (!form_fill(&home, "Options", rows, COUNT_OF(rows), "Apply")) return;
    desk->station = station;
    desk_remember(desk);
}

const char *options_in_words(Arena *arena, const StationDef *station) {
    int display = station->window.display;
    const char *words = arena_printf(
        arena, "%s%s%s%s", display ? arena_printf(arena, ", monitor %d", display) : "",
        station->window.kind == WINDOW_FRAMED ? ", in a window" : "",
        station->photodiode ? ", photodiode" : "", station->accept_unsynced ? ", unsynced" : "");
    return *words ? words + 2 : NULL;
}
