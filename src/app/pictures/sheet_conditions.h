// Which of a design's conditions a contact sheet shows, and what it calls them.
#pragma once

#include "plan/study.h"

typedef struct {
    const char *label;
    Params params;
} Tile;

typedef struct {
    size_t count;
    Tile *tiles;
    size_t run; // how many neighbours differ only in the last factor shown
    const char *caption;
} Tiles;

// A `summary` leaves out each factor that changes only the motion, and its caption lists them.
Tiles sheet_conditions(Arena *arena, const Study *study, bool summary);
// For a summary, since no one moment shows lamps that take turns.
Lights sheet_lights_all_lit(Lights lights);
