#include "session/session.h"

#include <string.h>

#include "base/memory.h"
#include "plan/adaptive.h"
#include "session/attempt.h"
#include "session/intake.h"
#include "session/message.h"

static const double FEEDBACK_S = 1, WORDY_FEEDBACK_S = 3, FAREWELL_S = 3;
// The taps of a double tap are 0.1 to 0.3 s apart, and nobody reads a page in less than this.
static const double PAGE_GUARD_S = 0.4;
// Two fingers that go down together land within this, and a second thought takes longer.
static const double SECOND_KEY_S = 0.1;

struct Session {
    SessionSetup setup;
    const Protocol *protocol;
    Schedule *schedule;
    Tracks *tracks;
    Intake intake;
    Showing showing; // of the trial that is on screen or comes next
    Attempt attempt;

    SessionState state;
    SessionEnd end;
    double deadline_s;
    double origin_s; // the clock's reading at which elapsed_s is 0
    double elapsed_before_s, trial_ended_s;
    // What the subject has yet to be told before the next trial.
    bool notice_due, instructions_due, boundary_due, pause_due;
    bool device_missing;
    double guarded_until_s; // a new page ignores the keys that would leave it
    bool page_is_new;       // no tick has passed since it opened, so it may not be on screen yet
    bool touched;           // a control has moved since the last trial was saved
    int unanswered;         // trials in a row
    Message message;
    Buffer text, prompt;
};

Session *session_create(const SessionSetup *setup) {
    Session *session = NEW(Session, 1);
    session->setup = *setup;
    session->protocol = setup->plan->protocol;
    for (size_t i = 0; i < session->protocol->control_count; i++)
        if (!setup->labels[i]) session->setup.labels[i] = setup->plan->controls[i].name;
    session->schedule = schedule_create(setup->plan);
    session->tracks = tracks_create(session->protocol);
    intake_init(&session->intake, session->protocol);
    return session;
}

void session_destroy(Session *session) {
    if (!session) return;
    schedule_destroy(session->schedule);
    tracks_destroy(session->tracks);
    intake_release(&session->intake);
    attempt_release(&session->attempt);
    showing_release(&session->showing);
    message_release(&session->message);
    buffer_release(&session->text);
    buffer_release(&session->prompt);
    free(session);
}

static void enter(Session *session, SessionState state, double deadline_s) {
    session->state = state;
    session->deadline_s = deadline_s;
    buffer_clear(&session->text);
    buffer_clear(&session->prompt);
}

static PhraseBlanks blanks_now(const Session *session) {
    int block = session->showing.trial.block;
    return (PhraseBlanks){session->setup.labels, block > 0 ? block - 1 : 0,
                          .total = schedule_tally(session->schedule)->block_count};
}

static void say(Session *session, SessionState state, Phrase phrase, double deadline_s) {
    PhraseBlanks blanks = blanks_now(session);
    enter(session, state, deadline_s);
    phrase_add(&session->text, session->protocol, phrase, &blanks);
}

static void show_message(Session *session) {
    PhraseBlanks blanks = blanks_now(session);
    enter(session, SESSION_MESSAGE, INFINITY);
    message_describe(&session->message, &blanks, &session->text, &session->prompt);
}

static void open_message(Session *session, Phrase phrase) {
    PhraseBlanks blanks = blanks_now(session);
    message_open(&session->message, session->protocol, phrase, &blanks);
    show_message(session);
}

static void guard_page(Session *session, double time_s) {
    session->guarded_until_s = time_s + PAGE_GUARD_S;
    session->page_is_new = true;
}

static bool take(bool *flag) {
    bool was_set = *flag;
    *flag = false;
    return was_set;
}

// PHRASE_COUNT when nothing is left to say.
static Phrase take_next_message(Session *session) {
    static const Phrase at_boundary[] = {
        [BOUNDARY_NONE] = PHRASE_COUNT,
        [BOUNDARY_PRACTICE] = PHRASE_PRACTICE,
        [BOUNDARY_PRACTICE_AGAIN] = PHRASE_PRACTICE_AGAIN,
        [BOUNDARY_MAIN] = PHRASE_MAIN,
        [BOUNDARY_BLOCK] = PHRASE_BREAK,
    };
    if (take(&session->notice_due)) return PHRASE_FLASH_NOTICE;
    if (take(&session->instructions_due)) return PHRASE_INSTRUCTIONS;
    Phrase boundary = at_boundary[schedule_boundary(session->schedule)];
    if (take(&session->boundary_due) && boundary != PHRASE_COUNT) return boundary;
    return session->pause_due || session->device_missing ? PHRASE_PAUSED : PHRASE_COUNT;
}

// Goes toward the next trial, by way of whatever must be said first.
static void proceed(Session *session, double time_s) {
    if (!schedule_trial(session->schedule)) {
        session->end = END_FINISHED;
        enter(session, SESSION_SAVE_END, INFINITY);
        return;
    }
    Phrase message = take_next_message(session);
    guard_page(session, time_s);
    if (message == PHRASE_COUNT)
        enter(session, SESSION_BLANK, time_s + session->protocol->pause_s);
    else
        open_message(session, message);
}

static void press_on_message(Session *session, const Event *event) {
    size_t page = session->message.page;
    MessageTurn turn = message_press(&session->message, event->key);
    if (turn == MESSAGE_STAYS) {
        if (session->message.page != page) guard_page(session, event->time_s);
        show_message(session);
        return;
    }
    session->pause_due = false;
    session->unanswered = 0;
    if (turn == MESSAGE_WANTS_INSTRUCTIONS) {
        session->instructions_due = true;
        session->boundary_due |= session->message.phrase != PHRASE_PAUSED;
    }
    proceed(session, event->time_s);
}

static void follow_intake(Session *session) {
    if (session->intake.step == INTAKE_DECLINED) {
        session->end = END_DECLINED;
        enter(session, SESSION_SAVE_END, INFINITY);
    } else if (session->intake.step == INTAKE_DONE) {
        enter(session, SESSION_SAVE_INTAKE, INFINITY);
    } else {
        enter(session, SESSION_INTAKE, INFINITY);
        intake_describe(&session->intake, &session->text, &session->prompt);
    }
}

// Digits are never ignored, or a quick typist's 34 would become 4.
static bool page_takes(const Session *session, const Event *event) {
    return event->kind == EVENT_KEY &&
           (event->time_s >= session->guarded_until_s ||
            (session->state == SESSION_INTAKE && intake_types(&session->intake, event->key)));
}

static void press_on_intake(Session *session, const Event *event) {
    Intake *intake = &session->intake, before = *intake;
    intake_press(intake, event->key);
    if (intake_types(&before, event->key)) {
        session->guarded_until_s = -INFINITY;
        session->page_is_new = false;
    } else if (intake->step != before.step || intake->page != before.page ||
               intake->question != before.question ||
               (*intake->refused && *before.typed && !*intake->typed)) {
        guard_page(session, event->time_s);
    }
    follow_intake(session);
}

static bool stage_trial(Session *session, const Trial *planned, Error *error) {
    const SessionSetup *setup = &session->setup;
    ShowingDef def = {session->protocol, setup->plan->controls, setup->labels, setup->assets,
                      setup->frame_s};
    Trial trial = *planned;
    session->boundary_due = true;
    tracks_set_level(session->tracks, &trial);
    return showing_begin(&session->showing, &def, &trial, error);
}

static void learn(Session *session, const TrialRecord *record) {
    if (outcome_completes(record->outcome))
        tracks_learn(session->tracks, &record->trial, track_answer(session->protocol, record));
    schedule_advance(session->schedule, record);
}

bool session_restore(Session *session, const TrialRecord *record, Error *error) {
    const Trial *due = schedule_trial(session->schedule);
    if (!due || due->number != record->trial.number || due->seed != record->trial.seed ||
        schedule_attempt(session->schedule) != record->attempt)
        return FAIL(error, ERROR_INPUT,
                    "stored trial %d (attempt %d) is not the one that this session's plan has "
                    "there, so the session cannot be resumed. Use the version of plowlab that "
                    "began it, or start another with --session.",
                    record->trial.number, record->attempt);
    learn(session, record);
    session->elapsed_before_s = record->elapsed_s + (double)record->frames * session->setup.frame_s;
    return true;
}

bool session_start(Session *session, double time_s, Error *error) {
    const Trial *first = schedule_trial(session->schedule);
    if (!stage_trial(session, first ? first : session->setup.plan->trials, error)) return false;
    session->origin_s = time_s - session->elapsed_before_s;
    session->notice_due = session->setup.flash_notice;
    session->instructions_due = true;
    guard_page(session, time_s);
    if (session->setup.skip_intake || session->intake.step == INTAKE_DONE)
        proceed(session, time_s);
    else
        follow_intake(session);
    return true;
}

static void begin_trial(Session *session, double time_s) {
    attempt_begin(&session->attempt, &session->showing, schedule_attempt(session->schedule),
                  time_s - session->origin_s);
    enter(session, SESSION_TRIAL, INFINITY);
}

static Action action_of(const Event *event) {
    Action action = {ACTION_PRESS, .role = event->role, .level = event->level, .key = event->key};
    if (event->kind == EVENT_LEVEL) action.kind = ACTION_LEVEL;
    if (event->kind == EVENT_KEY) action.kind = ACTION_KEY;
    return action;
}

static void handle_in_trial(Session *session, const Event *event) {
    Attempt *attempt = &session->attempt;
    switch (event->kind) {
    case EVENT_FRAME:
        attempt_frame_shown(attempt, event->scene_s, event->time_s, event->lamps_clipped);
        session->deadline_s = attempt_deadline_s(attempt);
        break;
    case EVENT_TICK: attempt_tick(attempt, event->time_s); break;
    case EVENT_RESPONSE:
    case EVENT_LEVEL:
    case EVENT_KEY: attempt_act(attempt, action_of(event), event->time_s); break;
    case EVENT_INTERRUPT: attempt_interrupt(attempt, event->reason, event->time_s); break;
    case EVENT_DEVICE_LOST: attempt_interrupt(attempt, "device lost", event->time_s); break;
    case EVENT_STOP: attempt_interrupt(attempt, "stopped", event->time_s); break;
    default: break;
    }
    if (!session->showing.over) return;
    session->trial_ended_s = event->time_s;
    enter(session, SESSION_SAVE_TRIAL, INFINITY);
}

// A task that ends by itself, as a drive does, has no timeouts: there, nothing was touched. A catch
// trial that is let pass says nothing either way.
static void count_unanswered(Session *session, Outcome outcome) {
    bool touched = take(&session->touched);
    if (touched && outcome != OUTCOME_TIMEOUT)
        session->unanswered = 0;
    else if (outcome_completes(outcome) && outcome != OUTCOME_CORRECT_REJECTION)
        session->unanswered++;
    session->pause_due |= session_seems_unattended(session);
}

static bool leave_saved_trial(Session *session, double time_s, Error *error) {
    const TrialRecord *record = &session->showing.record;
    learn(session, record);
    bool wordy = record->outcome == OUTCOME_ANSWERED || record->trial.params.driven;
    enter(session, SESSION_FEEDBACK, time_s + (wordy ? WORDY_FEEDBACK_S : FEEDBACK_S));
    count_unanswered(session, record->outcome);
    if (record->trial.phase == PHASE_PRACTICE)
        showing_add_feedback(&session->showing, &session->text);
    const Trial *next = schedule_trial(session->schedule);
    if (next && !stage_trial(session, next, error)) return false;
    // The time that saving took is part of the pause.
    if (!session->text.length) proceed(session, next ? session->trial_ended_s : time_s);
    return true;
}

static void handle_between_trials(Session *session, const Event *event) {
    bool due = event->kind == EVENT_TICK && event->time_s >= session->deadline_s;
    if (event->kind == EVENT_TICK && take(&session->page_is_new))
        session->guarded_until_s = event->time_s + PAGE_GUARD_S;
    switch (session->state) {
    case SESSION_INTAKE:
        if (page_takes(session, event)) press_on_intake(session, event);
        break;
    case SESSION_SAVE_INTAKE:
        if (event->kind == EVENT_SAVED) proceed(session, event->time_s);
        break;
    case SESSION_MESSAGE:
        if (page_takes(session, event)) press_on_message(session, event);
        break;
    case SESSION_BLANK:
        if (session->pause_due)
            proceed(session, event->time_s);
        else if (due)
            begin_trial(session, event->time_s);
        break;
    case SESSION_FEEDBACK:
        if (due) proceed(session, event->time_s);
        break;
    case SESSION_SAVE_END:
        if (event->kind != EVENT_SAVED) break;
        say(session, SESSION_FAREWELL,
            session->end == END_DECLINED ? PHRASE_DECLINED : PHRASE_THANKS,
            event->time_s + FAREWELL_S);
        break;
    case SESSION_FAREWELL:
        if (due || event->kind == EVENT_STOP) enter(session, SESSION_OVER, INFINITY);
        break;
    default: break;
    }
}

bool session_handle(Session *session, const Event *event, Error *error) {
    if (event->kind == EVENT_INTERRUPT || event->kind == EVENT_DEVICE_LOST)
        session->pause_due = true;
    if (event->kind == EVENT_DEVICE_LOST || event->kind == EVENT_DEVICE_BACK)
        session->device_missing = event->kind == EVENT_DEVICE_LOST;
    session->touched |= event->kind == EVENT_RESPONSE || event->kind == EVENT_LEVEL;
    if (event->kind == EVENT_STOP && session->end == END_NOT_YET) session->end = END_STOPPED;
    if (event->kind == EVENT_RESPONSE || event->kind == EVENT_LEVEL) {
        Action action = action_of(event);
        attempt_note_level(&session->attempt, &action);
    }

    if (session->state == SESSION_TRIAL)
        handle_in_trial(session, event);
    else if (session->state != SESSION_SAVE_TRIAL)
        handle_between_trials(session, event);
    else if (event->kind == EVENT_RESPONSE &&
             event->time_s <= session->trial_ended_s + SECOND_KEY_S)
        showing_note_second_key(&session->showing, event->role,
                                event->time_s - session->trial_ended_s);
    else if (event->kind == EVENT_SAVED && !leave_saved_trial(session, event->time_s, error))
        return false;

    // A stop waits for whatever is in hand to be saved.
    if (session->end == END_STOPPED && !session_awaits_saving(session))
        enter(session, SESSION_OVER, INFINITY);
    return true;
}

SessionState session_state(const Session *session) {
    return session->state;
}

bool session_awaits_saving(const Session *session) {
    return session->state == SESSION_SAVE_INTAKE || session->state == SESSION_SAVE_TRIAL ||
           session->state == SESSION_SAVE_END;
}

SessionEnd session_end(const Session *session) {
    return session->end;
}

double session_deadline_s(const Session *session) {
    return session->deadline_s;
}

const char *session_text(const Session *session) {
    return buffer_text(&session->text);
}

const char *session_prompt(const Session *session) {
    return buffer_text(&session->prompt);
}

bool session_seems_unattended(const Session *session) {
    int limit = session->protocol->pause_after_timeouts;
    return limit > 0 && session->unanswered >= limit && schedule_trial(session->schedule);
}

const Trial *session_trial(const Session *session) {
    return &session->showing.trial;
}

const Showing *session_showing(const Session *session) {
    return &session->showing;
}

const Stage *session_stage(const Session *session) {
    return &session->showing.stages[0];
}

double session_scene_time_s(const Session *session, double time_s) {
    return attempt_scene_time_s(&session->attempt, time_s);
}

const TrialRecord *session_record(const Session *session) {
    return &session->showing.record;
}

double session_record_open_until_s(const Session *session) {
    if (session->state != SESSION_SAVE_TRIAL || !showing_takes_second_key(&session->showing))
        return -INFINITY;
    // The wait never makes the blank longer than the protocol says.
    return session->trial_ended_s + fmin(SECOND_KEY_S, session->protocol->pause_s);
}

const double *session_answers(const Session *session) {
    return session->intake.answers;
}

bool session_saved_value(const Session *session, SavedValue *value) {
    const Tally *tally = schedule_tally(session->schedule);
    size_t count = tally->outcomes[OUTCOME_ANSWERED];
    if (!session->protocol->task.save_as || !count) return false;
    // To a billionth, as settings are exported.
    *value = (SavedValue){session->protocol->task.save_as,
                          round(tally->setting_sum / (double)count * 1e9) / 1e9 + 0.0};
    return true;
}

const Schedule *session_schedule(const Session *session) {
    return session->schedule;
}
