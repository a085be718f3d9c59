// One showing of a trial, as its task sees it: what is on the screen, what the subject does, and
// the record that comes of it. Times count from the onset. It reads no clock and draws nothing.
#pragma once

#include "assets/assets.h"
#include "task/dashboard.h"
#include "task/record.h"
#include "task/timeline.h"
#include "world/scene.h"

enum { SHOWING_STAGE_LIMIT = 2 };

typedef struct {
    const Protocol *protocol;
    const Control *controls;   // this subject's, for each role
    const char *const *labels; // what the subject is told that they are called
    Assets *assets;
    double frame_s; // the display's period; 0 with no display
} ShowingDef;

// Starts as {0}, and may be begun again and again.
typedef struct {
    ShowingDef def;
    Trial trial; // as asked for, with automatic values still unset
    Timeline timeline;
    Stage stages[SHOWING_STAGE_LIMIT]; // the trial's own comes first
    unsigned stagings;                 // one more each time that a stage changes
    Buffer text, prompt;               // the question, and the line that names the keys
    Buffer answer_path;
    size_t path_seen;   // in a replay, how many of its bytes have been shown
    double shown_s;     // the time of the latest frame on the screen
    TrialRecord record; // whole once it is over
    bool over;
    void *state; // the task's own, of Task.state_size bytes
} Showing;

typedef struct {
    enum {
        ACTION_PRESS, // a role's key or button went down, or its axis passed the threshold
        ACTION_LEVEL, // a role's control is now at `level`: 0 is let go, and 1 is fully down
        ACTION_KEY,   // any key went down
    } kind;
    double time_s;
    size_t role;
    double level;
    const char *key; // "5", "backspace"
} Action;

#define ACTION_NONE ((Action){.time_s = INFINITY})

// What one frame shows.
typedef struct {
    PartKind kind;
    const Stage *stage;
    double scene_s; // the scene's own time
    bool vehicle_hidden;
    Dashboard dashboard;
} Shot;

// Does the staging, so it belongs before the trial's first frame. It fails only if that does.
bool showing_begin(Showing *showing, const ShowingDef *def, const Trial *trial, Error *error);
// Goes on with other parameters. If they cannot be staged, nothing changes.
bool showing_restage(Showing *showing, const Params *params, Error *error);
// Begins a stored trial again, to be looked at. Seek to each frame in turn.
bool showing_recall(Showing *showing, const ShowingDef *def, const TrialRecord *record,
                    Error *error);
void showing_seek(Showing *showing, double time_s);
void showing_release(Showing *showing);

Shot showing_shot(const Showing *showing, double time_s);
// The trial's own scene at a time of its own, or the blank where that is not shown.
Shot showing_own_shot(const Showing *showing, double scene_s);
void shot_scene(const Shot *shot, double frame_s, Scene *scene); // of a PART_SCENE

// Each of these may end the showing, and does nothing once it is over.
void showing_act(Showing *showing, const Action *action);
void showing_advance(Showing *showing, double time_s); // after every action up to then
void showing_see_frame(Showing *showing, double scene_s, double time_s); // when it was shown
void showing_time_out(Showing *showing);
void showing_interrupt(Showing *showing, const char *reason, double time_s);
void showing_end(Showing *showing, Outcome outcome, double time_s);

// Whether it ended with one of several responses, and no other has been noted with it yet.
bool showing_takes_second_key(const Showing *showing);
void showing_note_second_key(Showing *showing, size_t role, double after_s); // the first

// What practice says about the record. It may be nothing.
void showing_add_feedback(const Showing *showing, Buffer *out);

// For tasks:
// Notes the stimulus at the onset again, where the subject has had a say in it.
void showing_measure_onset(Showing *showing, bool reached);
// Notes a press that ends the trial, with its time and the stimulus then. False if it was early.
bool showing_note_response(Showing *showing, const Action *press);
bool showing_is_too_soon(const Showing *showing, const Action *press); // by min_rt_s
// Adds to answer_path. `answer` has no spaces.
void showing_note_answer(Showing *showing, const char *answer, double time_s);
