// What the buttons do. Each calls the same function of src/app as the command of its name.
#pragma once

#include "front/start/desk.h"
#include "front/start/dialogs/dialog.h"

Backdrop home_backdrop(Desk *desk);

// folder.c
void act_refresh(Desk *desk);
void act_change_folder(Desk *desk);
void act_show_folder(Desk *desk);
void act_new_study(Desk *desk);
void open_on_desktop(Desk *desk, const char *path); // or says that it cannot

// station.c: each has the screen to itself, and the start window comes back afterwards.
void act_run(Desk *desk);
void act_pilot(Desk *desk);
void act_preview(Desk *desk);
void act_calibrate(Desk *desk);
void act_learn_controls(Desk *desk);
void act_check_rig(Desk *desk);

// options.c
void act_set_options(Desk *desk);
const char *options_in_words(Arena *arena, const StationDef *station); // NULL for the usual ones

// sessions.c: of the chosen session.
void act_take_subject(Desk *desk);
void act_note(Desk *desk);
void act_exclude(Desk *desk);
void act_rename(Desk *desk);

// results.c
void act_export(Desk *desk);
void act_report(Desk *desk);
