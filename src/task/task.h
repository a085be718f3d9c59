// A task is one folder behind this interface: what the subject is asked to do, and how it is
// scored. Its results are the rows of results.def that name it, and its section of the report is in
// report/tasks/. A function that is NULL does nothing, unless it says otherwise.
#pragma once

#include "task/observer.h"
#include "task/showing.h"
#include "task/traps.h"

// Trials are sorted by their right answer, to mix practice and to limit runs.
enum { ANSWER_CATCH, ANSWER_LIMIT = 3 };

// A simulated subject in one trial.
typedef struct {
    const Observer *observer;
    Random *noise;
    int done;      // how many actions it has taken
    double last_s; // when it took the latest
    double aim;    // what it means to answer, once it has decided
} Actor;

typedef struct {
    TaskForm form; // how a protocol asks for it: keys, options and default wording

    // Before the subject sits down:
    // ANSWER_CATCH where nothing should be pressed. Without it, every trial has answer 1.
    int (*right_answer)(const Params *params);
    const char *answer_names[ANSWER_LIMIT];
    void (*lay_out)(Timeline *timeline, const Protocol *protocol, const Trial *trial);
    // Refuses a condition that it cannot run, and says which parameter is to blame.
    bool (*prove)(const Protocol *protocol, const Recipe *recipe, size_t *blamed, Error *error);
    // Refuses a display with this period.
    bool (*fits_display)(const Protocol *protocol, double frame_s, Error *error);
    const Trap *traps;                            // what `check` warns of, ended by {0}
    double (*typical_rt_s)(const Params *params); // for a session's expected duration

    // In a trial:
    size_t state_size;
    void (*begin)(Showing *showing);                       // before it is staged
    void (*amend)(const Showing *showing, Params *params); // each time that it is about to be
    bool (*staged)(Showing *showing, Error *error);        // each time that it has been
    void (*act)(Showing *showing, const Action *action);   // scores, and calls showing_end
    // Time has passed. It comes before each action and before the timeout, and may end the trial.
    void (*advance)(Showing *showing, double time_s);
    // Something spoils the trial. It may end it itself, to keep what there is.
    void (*interrupt)(Showing *showing, double time_s);
    // The frame of `scene_s` reached the screen at `time_s`, on the clock of the actions.
    void (*shown)(Showing *showing, double scene_s, double time_s);
    void (*dress)(const Showing *showing, Shot *shot); // has the last word on a frame
    void (*release)(Showing *showing);
    // Fills in the answer and the truth, for feedback on a trial that has no right answer.
    void (*tell_truth)(const Showing *showing, PhraseBlanks *blanks);

    // In a replay:
    // Gives a stored trial back what its results say of how it was planned.
    void (*recall)(Trial *trial, const Protocol *protocol, const TrialRecord *record);
    void (*replay)(Showing *showing, const TrialRecord *record); // once it is staged
    void (*show_answer)(Showing *showing, const char *answer);   // one of answer_path's values

    // A simulated subject's next action, asked for after each. ACTION_NONE is its last.
    Action (*simulate)(Actor *actor, const Showing *showing);
} Task;

const TaskForm *const *task_forms(void);           // NULL-ended; the first is the default
const TaskForm *task_form_named(const char *name); // NULL when unknown
const Task *task_of(const Protocol *protocol);

// `name` is a path or a bundled name; NULL gives one trial of the defaults.
Protocol *protocol_load(FileSet *files, const char *name, Error *error);

int task_answer(const Protocol *protocol, const Params *params);
// False when a draw decides between right answers.
bool task_answer_of_recipe(const Protocol *protocol, const Recipe *recipe, int *answer);
Timeline task_timeline(const Protocol *protocol, const Trial *trial, double frame_s);
// With timeout_s cut to the time for which the scene, or the vehicle in it, can be on the screen.
Params task_params_while_seen(const Protocol *protocol, const Params *params, bool with_vehicle);

// For tasks:
// Unsets what was automatic in a stored trial, so that it can follow other parameters again.
void task_unsettle(const Protocol *protocol, Trial *trial);
double actor_pause_s(const Actor *actor, const Showing *showing); // from the onset, to think
