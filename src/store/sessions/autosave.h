// Private to the store: the thread that saves a drive while it is on the screen. While it runs it
// alone uses the database.
#pragma once

#include "store/sessions/session.h"

// Waits for a write that is under way, and drops what is still unsaved. Does nothing if none runs.
void autosave_stop(StoredSession *session);
