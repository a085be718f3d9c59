// All that the start window knows: the folder, its studies and sessions, and who is next.
#pragma once

#include "app/run/outlook.h"
#include "front/start/settings.h"
#include "front/start/study_card.h"
#include "front/start/ui/scroll.h"
#include "front/start/ui/widgets.h"
#include "store/subjects/subjects.h"

// The run that is being set up.
typedef struct {
    TextField id;
    bool id_is_suggested;
    int session, nth_subject; // 0 has each suggested
    bool foreseen;            // or else `problem` says why not
    RunOutlook outlook;
    Error problem;
    Arena arena;
} NextRun;

typedef struct {
    Ui ui;
    Error window_error; // why it could not be opened again
    Findings *terminal;
    const char *database, *rig_path;
    StationDef station;
    StartSettings settings;
    char *folder; // the working one, in full

    Arena arena; // of what was last read from the disk
    const char **studies;
    size_t study_count, own_study_count; // the folder's own come first
    SessionSummary *sessions;            // the latest first
    size_t session_count;
    Error database_error; // with no message unless it could not be read
    const char *rig_state;
    bool calibrated;

    List study_list, session_list;
    Scroll check_scroll, run_scroll;
    StudyCard *card, *coming_card;
    size_t scene;       // that is wanted in the picture
    bool card_is_stale; // its files may have been edited
    NextRun next;
} Desk;

typedef void (*Action)(Desk *desk);

// Makes it the working folder. `study` is the one to choose, or NULL.
bool desk_enter(Desk *desk, const char *folder, const char *study, Error *error);
void desk_release(Desk *desk);
// Reads the folder, the database and the rig again. `study` is the one to choose, or NULL.
void desk_refresh(Desk *desk, const char *study);
void desk_keep_up(Desk *desk); // with the user's choice; call it in every pass
void desk_settle(Desk *desk);  // ends all work in the background
void desk_remember(Desk *desk);

const char *desk_study_name(const Desk *desk);
const StudyCard *desk_card(const Desk *desk);         // NULL until it is of the chosen study
const SessionSummary *desk_session(const Desk *desk); // the chosen one, or NULL

// NULL takes the suggested ID.
void desk_set_subject(Desk *desk, const char *id);
void desk_foresee(Desk *desk); // after any change to `next`
RunDef desk_run_def(const Desk *desk);
