#include "session/simulated.h"

#include <assert.h>

static const double READING_S = 5; // how long it takes over a page of text, with no screen

SimulatedSubject simulated_draw(const Observer *typical, uint32_t seed) {
    SimulatedSubject subject = {.noise = random_stream(seed, "observer")};
    subject.observer = observer_draw(typical, &subject.noise);
    return subject;
}

static void begin_trial(SimulatedSubject *subject) {
    subject->actor = (Actor){&subject->observer, .noise = &subject->noise};
    subject->decided = false;
    subject->onset_s = INFINITY;
}

void simulated_prepare(SimulatedSubject *subject, const Session *session) {
    uint64_t attempt = (uint64_t)schedule_attempt(session_schedule(session));
    subject->observer = observer_default();
    subject->noise =
        random_stream(attempt << 32 | session_trial(session)->seed, "scripted subject");
    begin_trial(subject);
}

void simulated_see_frame(SimulatedSubject *subject, const Event *frame, double frame_s) {
    subject->onset_s = frame->time_s - (frame->scene_s - frame_s / 2);
}

// From the onset.
static double next_action_s(SimulatedSubject *subject, const Session *session) {
    const Showing *showing = session_showing(session);
    if (!subject->decided)
        subject->next = task_of(showing->def.protocol)->simulate(&subject->actor, showing);
    subject->decided = true;
    return subject->next.time_s;
}

bool simulated_act(SimulatedSubject *subject, const Session *session, double time_s,
                   Event *action) {
    static const EventKind KINDS[] = {
        [ACTION_PRESS] = EVENT_RESPONSE, [ACTION_LEVEL] = EVENT_LEVEL, [ACTION_KEY] = EVENT_KEY};
    if (session_state(session) == SESSION_MESSAGE) {
        *action = (Event){.kind = EVENT_KEY, .time_s = time_s, .key = "space"};
        return true;
    }
    if (session_state(session) != SESSION_TRIAL) return false;
    double due_s = subject->onset_s + next_action_s(subject, session);
    if (due_s > time_s) return false;
    const Action *next = &subject->next;
    *action = (Event){KINDS[next->kind], due_s, .role = next->role, .level = next->level,
                      .key = next->key};
    subject->actor.done++;
    subject->actor.last_s = next->time_s;
    subject->decided = false;
    return true;
}

// What happens next in a trial. Only its first frame and the onset's matter when nobody is looking.
static Event next_in_trial(SimulatedSubject *subject, const Session *session, double now_s) {
    const Showing *showing = session_showing(session);
    if (isinf(showing->shown_s)) {
        Event first = {EVENT_FRAME, now_s, .scene_s = -timeline_lead_s(&showing->timeline)};
        begin_trial(subject);
        simulated_see_frame(subject, &first, 0);
        return first;
    }
    double action_s = next_action_s(subject, session);
    if (action_s >= 0 && showing->shown_s < 0)
        return (Event){EVENT_FRAME, .time_s = subject->onset_s};
    Event event = {EVENT_TICK, .time_s = session_deadline_s(session)};
    simulated_act(subject, session, event.time_s, &event);
    return event;
}

bool simulated_play(SimulatedSubject *subject, Session *session, double *now_s, Error *error) {
    while (!session_awaits_saving(session)) {
        Event event = {EVENT_TICK, .time_s = session_deadline_s(session)};
        if (session_state(session) == SESSION_TRIAL)
            event = next_in_trial(subject, session, *now_s);
        else
            simulated_act(subject, session, *now_s + READING_S, &event);
        assert(isfinite(event.time_s));
        *now_s = event.time_s;
        if (!session_handle(session, &event, error)) return false;
    }
    return true;
}
