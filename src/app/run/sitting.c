#include "app/run/sitting.h"

#include <string.h>

#include "app/onset_surround.h"
#include "app/photodiode.h"
#include "app/run/page.h"
#include "app/run/progress.h"
#include "app/run/saver.h"
#include "app/run/trial_markers.h"
#include "app/station_facts.h"
#include "app/trial_view.h"
#include "os/clock.h"
#include "session/simulated.h"

// A trial whose picture stood still for this long is spoilt, whatever the protocol allows.
static const double FROZEN_S = 2;

typedef struct {
    Station *station;
    Session *session;
    const char *pause_key;
    Saver saver;
    TrialMarkers markers;
    SimulatedSubject *script; // NULL for a real subject
    bool page_unseen;         // keys pressed before a page is on screen do not turn it
    bool giving_up;           // a stop was asked for while the database was refusing
    TrialView view;
    const Stage *looked_at; // the latest scene of this trial to have been drawn past its onset
    bool onset_shown;
    bool resized;    // the window no longer has the size that the picture is drawn for
    double looked_s; // when events were last passed on
    Buffer trouble;  // the page that says why nothing can be saved
    bool failed;
    Findings *findings;
    Error *error;
} Sitting;

static void send(Sitting *sitting, Event event) {
    if (event.kind == EVENT_STOP && sitting->saver.stuck)
        sitting->giving_up = true;
    else if (!sitting->failed)
        sitting->failed = !session_handle(sitting->session, &event, sitting->error);
    if (!sitting->failed) trial_markers_hear(&sitting->markers, sitting->session, &event);
}

static void interrupt(Sitting *sitting, const char *reason, double time_s) {
    send(sitting, (Event){.kind = EVENT_INTERRUPT, .time_s = time_s, .reason = reason});
}

static void note_size(Sitting *sitting, int width_px, int height_px) {
    const Apparatus *apparatus = &sitting->station->apparatus;
    bool resized = width_px != apparatus->width_px || height_px != apparatus->height_px;
    if (resized && !sitting->resized)
        findings_warning(
            sitting->findings,
            "the window is no longer %dx%d, so the session is paused. Give it that size "
            "again, or press Escape and resume at the new one.",
            apparatus->width_px, apparatus->height_px);
    sitting->resized = resized;
}

static void pass_on_window_event(Sitting *sitting, const WindowEvent *window, double time_s) {
    bool pressed = window->kind == WINDOW_KEY_DOWN && !window->repeat;
    // In full screen the terminal is out of reach, so Ctrl-C arrives here.
    bool stop_key = !strcmp(window->key, "escape") || (window->ctrl && !strcmp(window->key, "c"));
    if (window->kind == WINDOW_QUIT || (pressed && stop_key))
        send(sitting, (Event){.kind = EVENT_STOP, .time_s = time_s});
    else if (pressed && (!strcmp(window->key, sitting->pause_key) || !strcmp(window->key, "pause")))
        interrupt(sitting, "paused", time_s);
    else if (window->kind == WINDOW_FOCUS_LOST)
        interrupt(sitting, "focus lost", time_s);
    else if (window->kind == WINDOW_RESIZED)
        note_size(sitting, window->x_px, window->y_px);
    else if (pressed && !sitting->page_unseen)
        send(sitting, (Event){.kind = EVENT_KEY, .time_s = time_s, .key = window->key});
}

static void pass_on_input(Sitting *sitting, const InputEvent *input) {
    Event event = {.time_s = input->time_s};
    switch (input->kind) {
    case INPUT_WINDOW: pass_on_window_event(sitting, &input->window, input->time_s); return;
    case INPUT_RESPONSE:
    case INPUT_RELEASE:
    case INPUT_MOVE:
        event.kind = input->kind == INPUT_RESPONSE ? EVENT_RESPONSE : EVENT_LEVEL;
        event.role = (size_t)input->binding;
        event.level = input->level;
        break;
    case INPUT_DEVICE_LOST:
        event.kind = EVENT_DEVICE_LOST;
        findings_warning(sitting->findings,
                         "an input device was unplugged. Plug it back in, then press Space.");
        break;
    case INPUT_DEVICE_BACK: event.kind = EVENT_DEVICE_BACK; break;
    }
    send(sitting, event);
}

static void pass_on_what_happened(Sitting *sitting) {
    Station *station = sitting->station;
    double now_s = pacer_now_s(station->pacer);
    if (session_state(sitting->session) == SESSION_TRIAL && now_s - sitting->looked_s > FROZEN_S)
        interrupt(sitting, "picture froze", now_s);
    sitting->looked_s = now_s;
    if (sitting->script) {
        for (WindowEvent window; window_next_event(station->window, &window);)
            pass_on_window_event(sitting, &window, now_s);
        // One page at a time, so that each is passed through a frame.
        for (Event action; simulated_act(sitting->script, sitting->session, now_s, &action);) {
            send(sitting, action);
            if (sitting->failed || session_state(sitting->session) != SESSION_TRIAL) break;
        }
    } else {
        for (InputEvent input; input_next(station->input, &input);) pass_on_input(sitting, &input);
    }
    if (sitting->resized) interrupt(sitting, "window resized", now_s);
    if (session_end(sitting->session) == END_NOT_YET && trial_markers_are_lost(&sitting->markers)) {
        interrupt(sitting, "markers lost", now_s);
        if (sitting->script) send(sitting, (Event){.kind = EVENT_STOP, .time_s = now_s});
    }
    send(sitting, (Event){.kind = EVENT_TICK, .time_s = now_s});
}

// Where a driver was at the onset is known only afterwards, and they may not have got that far.
static void measure_surround(Sitting *sitting) {
    const Station *station = sitting->station;
    const Showing *showing = session_showing(sitting->session);
    sitting->saver.surround_contrast =
        showing->record.ended_s < 0
            ? NAN
            : onset_surround_contrast(station->renderer, showing->stages, station->frame_s);
}

// All of a trial's slow work, done while the screen is blank.
static void prepare_trial(Sitting *sitting) {
    if (sitting->failed || session_end(sitting->session) != END_NOT_YET) return;
    const Stage *stage = session_stage(sitting->session);
    sitting->failed = !trial_view_prepare(&sitting->view, session_showing(sitting->session), stage,
                                          sitting->error);
    if (sitting->failed) return;
    if (!stage->params.driven) measure_surround(sitting);
    sitting->looked_at = NULL;
    if (sitting->script) simulated_prepare(sitting->script, sitting->session);
}

static void show_trial_frame(Sitting *sitting) {
    Station *station = sitting->station;
    Event frame = {.kind = EVENT_FRAME};
    frame.scene_s = session_scene_time_s(sitting->session, pacer_begin_frame(station->pacer));
    const Showing *showing = session_showing(sitting->session);
    Shot shot = showing_shot(showing, frame.scene_s);
    bool onset = shot.kind == PART_SCENE && shot.scene_s >= 0 && shot.stage != sitting->looked_at;
    if (onset) sitting->looked_at = shot.stage;
    // Nobody watches a scripted session, and a replay can draw any of its frames.
    if (!sitting->script || onset) {
        trial_view_aim(&sitting->view, shot, frame.scene_s);
        sitting->failed = !trial_view_draw(&sitting->view, showing, sitting->error);
        frame.lamps_clipped = shot.kind == PART_SCENE && renderer_lamps_clipped(station->renderer);
        canvas_flush(station->canvas);
    }
    trial_markers_expect_frame(&sitting->markers, frame.scene_s);
    frame.time_s = pacer_show(station->pacer);
    if (frame.scene_s >= 0 && !sitting->onset_shown) station_note_onset(station);
    sitting->onset_shown = frame.scene_s >= 0;
    // A blank may wait for the next scene to be prepared, and is none the worse.
    if (shot.kind == PART_BLANK) sitting->looked_s = frame.time_s;
    if (sitting->script) simulated_see_frame(sitting->script, &frame, station->frame_s);
    send(sitting, frame);
    store_save_progress(sitting->saver.stored, &showing->record);
}

static Page current_page(Sitting *sitting) {
    if (sitting->saver.stuck) {
        buffer_clear(&sitting->trouble);
        buffer_printf(&sitting->trouble,
                      "Please call the experimenter. The results cannot be saved just now.\n\n%s",
                      sitting->saver.trouble.message);
        return (Page){.text = buffer_text(&sitting->trouble),
                      .prompt =
                          "Nothing is lost while this page is up. Escape gives up on saving."};
    }
    Page page = {.text = session_text(sitting->session),
                 .prompt = session_prompt(sitting->session),
                 .flush_left = session_state(sitting->session) == SESSION_INTAKE};
    const Tally *tally = schedule_tally(session_schedule(sitting->session));
    if (session_state(sitting->session) == SESSION_MESSAGE)
        page.progress = (double)(tally->completed + tally->given_up) / (double)tally->planned;
    return page;
}

static void show_page(Sitting *sitting) {
    Station *station = sitting->station;
    pacer_begin_frame(station->pacer);
    if (!sitting->script) {
        Page page = current_page(sitting);
        page_draw(station, session_stage(sitting->session), &page);
        if (station->photodiode) photodiode_draw(station->canvas, false);
        canvas_flush(station->canvas);
    }
    pacer_show(station->pacer);
}

static void report_saved_trial(const Sitting *sitting) {
    const Tally *tally = schedule_tally(session_schedule(sitting->session));
    if (sitting->script)
        findings_progress(sitting->findings, "Trials", tally->completed + tally->given_up + 1,
                          tally->planned);
    else
        progress_tell_trial(sitting->findings, session_record(sitting->session), tally);
}

static void fail_to_save(Sitting *sitting, ErrorKind kind) {
    sitting->failed = true;
    bool trial = session_state(sitting->session) == SESSION_SAVE_TRIAL;
    error_format(sitting->error, kind, "%s\n%s", sitting->saver.trouble.message,
                 trial ? "The last trial was not saved, and is shown again when the session is "
                         "resumed. All those before it are safe."
                       : "Every trial so far is safe.");
}

static void save_what_is_in_hand(Sitting *sitting) {
    Saver *saver = &sitting->saver;
    if (!sitting->script && sitting->looked_s < session_record_open_until_s(sitting->session))
        return;
    bool was_stuck = saver->stuck, trial = session_state(sitting->session) == SESSION_SAVE_TRIAL;
    if (trial && !was_stuck) station_review(sitting->station, sitting->findings);
    if (trial && !was_stuck && session_stage(sitting->session)->params.driven)
        measure_surround(sitting);
    SaveResult result = saver_save(saver, sitting->session, sitting->giving_up);
    if (result == SAVE_REFUSED) fail_to_save(sitting, ERROR_FAILED);
    if (result == SAVE_RETRY && sitting->giving_up) fail_to_save(sitting, ERROR_STOPPED);
    if (result == SAVE_RETRY && sitting->script) clock_sleep_until(saver->retry_at_s);
    if (result != SAVE_DONE) return;

    if (trial) report_saved_trial(sitting);
    double now_s = pacer_now_s(sitting->station->pacer);
    if (sitting->giving_up) send(sitting, (Event){.kind = EVENT_STOP, .time_s = now_s});
    // The subject may have looked away by now.
    if (was_stuck) interrupt(sitting, "not saved", now_s);
    send(sitting, (Event){.kind = EVENT_SAVED, .time_s = now_s});
    if (!sitting->script && session_seems_unattended(sitting->session))
        findings_warning(sitting->findings,
                         "the session is paused, since the last %d trials got no response. See to "
                         "the subject and the keys. Space goes on, and Escape stops.",
                         saver->protocol->pause_after_timeouts);
    if (session_state(sitting->session) == SESSION_FEEDBACK) show_page(sitting); // without delay
    if (trial) prepare_trial(sitting);
    sitting->page_unseen = true;
}

static void loop(void *context) {
    Sitting *sitting = context;
    Session *session = sitting->session;
    sitting->failed = !session_start(session, pacer_now_s(sitting->station->pacer), sitting->error);
    prepare_trial(sitting);
    while (!sitting->failed && session_state(session) != SESSION_OVER) {
        if (session_state(session) == SESSION_TRIAL)
            show_trial_frame(sitting);
        else
            show_page(sitting);
        // Only now is the trial off the screen, and the disk free to use.
        if (session_awaits_saving(session)) save_what_is_in_hand(sitting);
        pass_on_what_happened(sitting);
        sitting->page_unseen = false;
    }
}

// A key of another alphabet may be in P's place.
static bool may_need_p(const Plan *plan) {
    for (size_t role = 0; role < plan->protocol->control_count; role++) {
        const char *name = plan->controls[role].name;
        if (!strcmp(name, "p") || (unsigned char)*name >= 0x80) return true;
    }
    return false;
}

bool sitting_run(Station *station, Session *session, const Plan *plan, StoredSession *stored,
                 Findings *findings, Error *error) {
    SimulatedSubject script = {0};
    Sitting sitting = {
        .station = station,
        .session = session,
        .view = {.station = station},
        .saver = {.stored = stored,
                  .station = station,
                  .protocol = plan->protocol,
                  .findings = findings},
        .pause_key = may_need_p(plan) ? "f9" : "p",
        .findings = findings,
        .script = station->input ? NULL : &script,
        .page_unseen = true,
        .error = error,
    };
    trial_markers_start(&sitting.markers, station, plan, findings);
    if (station->input) {
        findings_message(findings, "%s pauses, and Escape stops.", may_need_p(plan) ? "F9" : "P");
        input_attend(station->input, loop, &sitting);
    } else {
        loop(&sitting);
    }
    trial_markers_stop(&sitting.markers);
    if (session_end(session) == END_STOPPED) saver_save_apparatus(&sitting.saver);
    buffer_release(&sitting.trouble);
    return !sitting.failed;
}
