// A study and a database in a scratch folder, and a subject who sits through the real session code.
#pragma once

#include <sqlite3.h>

#include "plan/study.h"
#include "session/session.h"
#include "store/store.h"
#include "support/check.h"
#include "support/scratch.h"

enum { LAB_SEED = 7 };

typedef struct {
    Scratch scratch;
    Study study;
    const char *database;
} Lab;

// `keys` are a protocol's top-level members, after its name.
Lab *lab_create(const char *keys);
Lab *lab_create_with_trials(int count); // an even number, on the straight road
void lab_destroy(Lab *lab);
void lab_write_protocol(Lab *lab, const char *keys); // and loads it
void lab_reload(Lab *lab);
SessionDef lab_session_def(const Lab *lab, const char *id);

// Through SQLite alone, so that the store does not vouch for itself. A query gives its rows as
// "a|b\n", in a text that lives as long as the lab.
const char *lab_query(Lab *lab, const char *database, const char *sql);
long lab_count(Lab *lab, const char *database, const char *table);
bool lab_file_holds(const char *path, const char *text);

// One run of the program. These assert nothing, so a forked process can use them.
typedef struct {
    Store *store;
    StoredSession *stored;
    Plan *plan;
    Session *session;
    double now_s;
} Visit;

extern const Apparatus LAB_APPARATUS;

bool visit_begin(Visit *visit, const Lab *lab, const SessionDef *def, Error *error); // or resumes
// Shows the next trial and returns it unsaved, or NULL after the last. The answer depends only on
// the trial's number and attempt, and some are early, interrupted or missing.
const TrialRecord *visit_show_trial(Visit *visit);
SaveResult visit_save_trial(Visit *visit, Error *error);
void visit_end(Visit *visit); // also after a failed beginning

// These assert. A `count` past the last trial finishes the session.
Visit lab_visit(const Lab *lab, const char *id);
void visit_play(Visit *visit, int count);
void lab_play(const Lab *lab, const char *id, int count);
// That the session is refused as bad input, with `part` in the message, and that no trial is lost.
void lab_assert_def_refused(Lab *lab, const SessionDef *def, const char *part);
void lab_assert_refused(Lab *lab, const char *id, const char *part); // after reloading the files
