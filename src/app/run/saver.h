// Stores what a session has in hand, and holds on to it for as long as the database refuses.
#pragma once

#include "app/station.h"
#include "session/session.h"
#include "store/store.h"

typedef struct {
    StoredSession *stored;
    Station *station;
    const Protocol *protocol;
    Findings *findings;
    double surround_contrast; // of the trial in hand, measured while it is off the screen
    bool stuck;               // the last try failed, and `trouble` says why
    Error trouble;
    double retry_at_s;
} Saver;

// SAVE_RETRY leaves it stuck. It then tries again at most once a second, unless `at_once`.
SaveResult saver_save(Saver *saver, const Session *session, bool at_once);
// Saving does this too. It is for a sitting that stops with nothing else in hand.
SaveResult saver_save_apparatus(Saver *saver);
