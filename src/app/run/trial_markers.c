#include "app/run/trial_markers.h"

#include <math.h>

#include "os/clock.h"

// A trial that goes on for this long after a press did not take it, as when an estimate is refused.
static const double PRESS_IGNORED_AFTER_S = 0.25;

static const TaskRole *role_of(const TrialMarkers *trial, size_t role) {
    return &trial->plan->protocol->task.form->roles[role];
}

// `above` follows the marked control from event to event.
static bool rises_past_mark(const TaskRole *role, double level, bool *above) {
    if (role->marked_above <= 0) return false;
    bool was_above = *above;
    *above = level > role->marked_above;
    return *above && !was_above;
}

// The session hears of a press only after the frame in hand, which is too late for a port. An early
// press is left to it all the same, since some tasks ignore one.
static void tell_ports_of_response(void *context, const InputEvent *event) {
    TrialMarkers *trial = context;
    const TaskRole *role = role_of(trial, (size_t)event->binding);
    double time_s = event->time_s;
    bool rose = rises_past_mark(role, event->level, &trial->above_when_stamped) &&
                trial->sent_s == 0 && time_s >= trial->onset_s;
    bool pressed = event->kind == INPUT_RESPONSE && role->response &&
                   time_s >= trial->onset_s + trial->plan->protocol->min_rt_s &&
                   time_s >= trial->sent_s + PRESS_IGNORED_AFTER_S;
    if ((!rose && !pressed) || time_s > trial->open_until_s) return;
    trial->sent_s = time_s;
    markers_send(trial->station->markers, MARKER_TO_PORTS,
                 (Marker){.code = MARKER_RESPONSE, .time_s = time_s});
}

void trial_markers_start(TrialMarkers *trial, Station *station, const Plan *plan,
                         Findings *findings) {
    *trial = (TrialMarkers){.station = station, .plan = plan, .findings = findings};
    if (!station->input) trial->clock_behind_s = clock_now_s() - pacer_now_s(station->pacer);
    if (!station->markers || !station->input) return;
    input_tap(station->input, (InputTap){tell_ports_of_response, trial});
    if (markers_unheard(station->markers))
        findings_message(
            findings,
            "The LSL stream \"plowlab\" is open. Start recording it before the first trial.");
}

void trial_markers_stop(TrialMarkers *trial) {
    if (trial->station->input) input_tap(trial->station->input, (InputTap){0});
    buffer_release(&trial->details);
}

static void add_member(Buffer *out, const char *key, const char *text) {
    if (!text) return;
    buffer_printf(out, ", \"%s\": ", key);
    buffer_add_json_text(out, text);
}

// A stream is open to the whole network, so nothing in it names the subject.
static void describe(TrialMarkers *trial, const Session *session, MarkerCode code) {
    static const char *const events[] = {NULL, "trial_start", "onset", "response", "trial_end"};
    const Protocol *protocol = trial->plan->protocol;
    const TrialRecord *record = &session_showing(session)->record;
    const Trial *planned = &record->trial;
    Buffer *out = &trial->details;
    buffer_clear(out);
    buffer_printf(out, "{\"event\": \"%s\", \"trial\": %d, \"attempt\": %d, \"block\": %d",
                  events[code], planned->number, record->attempt, planned->block);
    add_member(out, "phase", phase_name(planned->phase));
    add_member(out, "protocol", protocol->name);
    buffer_add(out, ", \"levels\": {");
    for (size_t i = 0; i < protocol->factor_count; i++) {
        if (i) buffer_add(out, ", ");
        buffer_add_json_text(out, protocol->factors[i].name);
        buffer_add(out, ": ");
        buffer_add_json_text(out, protocol_level_label(protocol, i, planned->levels[i]));
    }
    buffer_add_char(out, '}');
    if (session_showing(session)->over) {
        add_member(out, "response", record->response);
        add_member(out, "outcome", outcome_name(record->outcome));
        if (isfinite(record->rt_ms)) buffer_printf(out, ", \"rt_ms\": %.3f", record->rt_ms);
    }
    buffer_add(out, trial->station->input ? "}" : ", \"simulated\": true}");
}

static void mark(TrialMarkers *trial, const Session *session, MarkerRoute route, MarkerCode code,
                 double time_s) {
    Markers *markers = trial->station->markers;
    Marker marker = {code, time_s + trial->clock_behind_s, NULL};
    markers_send(markers, route & MARKER_TO_PORTS, marker);
    describe(trial, session, code);
    marker.details = buffer_text(&trial->details);
    markers_send(markers, route & MARKER_TO_STREAMS, marker);
}

static void tell_ports_of_frame(void *context, double shown_s) {
    TrialMarkers *trial = context;
    Markers *markers = trial->station->markers;
    if (!trial->in_trial)
        markers_send(markers, MARKER_TO_PORTS,
                     (Marker){.code = MARKER_TRIAL_START, .time_s = shown_s});
    if (!trial->onset_due) return;
    markers_send(markers, MARKER_TO_PORTS, (Marker){.code = MARKER_ONSET, .time_s = shown_s});
    trial->onset_s = shown_s;
}

void trial_markers_expect_frame(TrialMarkers *trial, double scene_s) {
    if (!trial->station->markers) return;
    if (!trial->in_trial) {
        trial->responded = false;
        trial->sent_s = 0;
        trial->onset_s = INFINITY;
    }
    trial->onset_due = scene_s >= 0 && isinf(trial->onset_s);
    pacer_tap_next_frame(trial->station->pacer, (PacerTap){tell_ports_of_frame, trial});
}

static void hear_frame(TrialMarkers *trial, const Session *session, const Event *frame) {
    if (!trial->in_trial)
        mark(trial, session, MARKER_TO_STREAMS, MARKER_TRIAL_START, frame->time_s);
    if (trial->onset_due) mark(trial, session, MARKER_TO_STREAMS, MARKER_ONSET, frame->time_s);
    trial->in_trial = true;
}

static void mark_response(TrialMarkers *trial, const Session *session, double time_s) {
    if (trial->responded) return;
    trial->responded = true;
    mark(trial, session, trial->sent_s > 0 ? MARKER_TO_STREAMS : MARKER_TO_ALL, MARKER_RESPONSE,
         time_s);
}

static void hear_control(TrialMarkers *trial, const Session *session, const Event *event) {
    if (event->kind == EVENT_RESPONSE) trial->press_s = event->time_s;
    bool rose =
        rises_past_mark(role_of(trial, event->role), event->level, &trial->above_when_heard);
    if (rose && trial->in_trial && event->time_s >= trial->onset_s)
        mark_response(trial, session, event->time_s);
}

static void end_trial(TrialMarkers *trial, const Session *session, double time_s) {
    const TrialRecord *record = session_record(session);
    trial->in_trial = false;
    double response_s = trial->onset_s + record->rt_ms * 1e-3; // an early one has no such time
    if (record->key)
        mark_response(trial, session, isfinite(response_s) ? response_s : trial->press_s);
    mark(trial, session, MARKER_TO_ALL, MARKER_TRIAL_END,
         fmax(time_s, pacer_now_s(trial->station->pacer)));
    bool unheard = markers_unheard(trial->station->markers);
    if (unheard && !trial->told_unheard)
        findings_warning(trial->findings, "nothing is listening to the LSL stream \"plowlab\", so "
                                          "its markers are not being recorded.");
    trial->told_unheard = unheard;
}

void trial_markers_hear(TrialMarkers *trial, const Session *session, const Event *handled) {
    if (!trial->station->markers) return;
    if (handled->kind == EVENT_FRAME) hear_frame(trial, session, handled);
    if (handled->kind == EVENT_RESPONSE || handled->kind == EVENT_LEVEL)
        hear_control(trial, session, handled);
    bool open = trial->in_trial && session_state(session) == SESSION_TRIAL;
    trial->open_until_s = open ? session_deadline_s(session) : 0;
    if (trial->in_trial && session_state(session) == SESSION_SAVE_TRIAL)
        end_trial(trial, session, handled->time_s);
}

bool trial_markers_are_lost(TrialMarkers *trial) {
    Station *station = trial->station;
    const char *lost = station->markers ? markers_lost(station->markers) : NULL;
    if (lost && !trial->lost) {
        findings_warning(
            trial->findings, "markers no longer reach %s. %s", lost,
            station->input
                ? "The session is paused. Plug the box back in, or start the recorder again, "
                  "and press Space. Or press Escape, and resume without --markers."
                : "The simulated session stops.");
        station->apparatus.markers_intact = CERTAINTY_NO;
        station->apparatus_changed = true;
    }
    if (!lost && trial->lost) findings_message(trial->findings, "Markers can be sent again.");
    return trial->lost = lost != NULL;
}
