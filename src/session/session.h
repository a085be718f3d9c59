// A session, as a state machine fed timestamped events. It draws nothing, stores nothing and reads
// no clock: its driver looks at the state, does what that asks for, and reports what happened.
//
// A driver with no display needs four events for a trial:
//   SESSION_BLANK       EVENT_TICK at session_deadline_s
//   SESSION_TRIAL       EVENT_FRAME with scene_s 0, then EVENT_RESPONSE, or EVENT_TICK at the
//                       deadline. Only after a frame with a negative scene_s can a key be early.
//   SESSION_SAVE_TRIAL  EVENT_SAVED
#pragma once

#include "session/schedule.h"
#include "task/showing.h"

typedef struct Session Session;

typedef enum {
    SESSION_INTAKE,      // consent or a question, which waits for keys (session/intake.h)
    SESSION_SAVE_INTAKE, // store the consent and session_answers, then send EVENT_SAVED
    SESSION_MESSAGE,     // pages of text; Space goes on and Backspace goes back
    SESSION_BLANK,       // until the deadline
    SESSION_TRIAL,
    SESSION_SAVE_TRIAL, // store session_record, then send EVENT_SAVED
    SESSION_FEEDBACK,   // text, until the deadline
    SESSION_SAVE_END,   // store that it was finished or declined, then send EVENT_SAVED
    SESSION_FAREWELL,   // text, until the deadline
    SESSION_OVER,
} SessionState;

typedef enum { END_NOT_YET, END_FINISHED, END_STOPPED, END_DECLINED } SessionEnd;

typedef enum {
    EVENT_TICK,      // time has passed, and every response up to now has been handed over
    EVENT_FRAME,     // a frame of the trial reached the screen
    EVENT_RESPONSE,  // a response key, button or pedal went down
    EVENT_LEVEL,     // one of them was let go, or moved
    EVENT_KEY,       // any key went down
    EVENT_INTERRUPT, // something spoils the trial, and calls for a pause
    EVENT_DEVICE_LOST,
    EVENT_DEVICE_BACK,
    EVENT_SAVED,
    EVENT_STOP,
} EventKind;

typedef struct {
    EventKind kind;
    double time_s;
    double scene_s;     // EVENT_FRAME: the time from the onset that it shows
    bool lamps_clipped; // EVENT_FRAME
    size_t role;        // EVENT_RESPONSE and EVENT_LEVEL: the place in Plan.controls
    double level;       // EVENT_LEVEL: 0 is let go, and 1 is fully down
    const char *key;    // EVENT_KEY: "space", "y", "1", "return"
    const char *reason; // EVENT_INTERRUPT; it must outlive the record
} Event;

typedef struct {
    const Plan *plan;
    Assets *assets;
    double frame_s;   // the display's period; 0 with no display
    bool skip_intake; // it was done in an earlier sitting, or there is nobody to ask
    bool flash_notice;
    const char *labels[TASK_ROLE_LIMIT]; // what the subject is told; NULL for the plan's names
} SessionSetup;

Session *session_create(const SessionSetup *setup);
void session_destroy(Session *session);
// To resume, hand over each stored attempt in the order shown, before session_start.
bool session_restore(Session *session, const TrialRecord *record, Error *error);
// These two fail only if a trial cannot be staged.
bool session_start(Session *session, double time_s, Error *error);
bool session_handle(Session *session, const Event *event, Error *error);

SessionState session_state(const Session *session);
bool session_awaits_saving(const Session *session); // in any of the three SESSION_SAVE states
SessionEnd session_end(const Session *session);
// When a tick will next change the state; INFINITY if none will.
double session_deadline_s(const Session *session);
// What the subject reads, and the line below it that names the keys. Each may be "".
const char *session_text(const Session *session);
const char *session_prompt(const Session *session);

// Whether it is about to pause, or has, because of pause_after_timeouts.
bool session_seems_unattended(const Session *session);

// The trial that is on screen or comes next. After the last one, they stay as they were.
const Trial *session_trial(const Session *session);
const Showing *session_showing(const Session *session);
const Stage *session_stage(const Session *session); // the trial's own
// In SESSION_TRIAL: the time from the onset to draw in a frame expected on screen at `time_s`.
double session_scene_time_s(const Session *session, double time_s);
const TrialRecord *session_record(const Session *session); // in SESSION_SAVE_TRIAL
// Until then a second response may still join that record, so a driver with real keys waits.
double session_record_open_until_s(const Session *session);
const double *session_answers(const Session *session); // as in Intake
// What the task keeps for the subject's later sessions. False when there is nothing.
bool session_saved_value(const Session *session, SavedValue *value);
const Schedule *session_schedule(const Session *session);
