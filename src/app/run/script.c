#include "app/run/script.h"

void script_begin_trial(Script *script, const Session *session) {
    const Stage *stage = session_stage(session);
    uint64_t attempt = (uint64_t)schedule_attempt(session_schedule(session));
    Random noise = random_stream(attempt << 32 | stage->seed, "scripted subject");
    Observer observer = observer_default();
    *script = (Script){observer_respond(&observer, stage, &noise), INFINITY};
}

void script_see_frame(Script *script, const Event *frame, double frame_s) {
    double onset_s = frame->time_s - (frame->scene_s - frame_s / 2);
    if (script->intent.direction != DIRECTION_NONE)
        script->press_s = onset_s + script->intent.time_s;
}

bool script_act(const Script *script, const Session *session, double time_s, Event *action) {
    if (session_state(session) == SESSION_MESSAGE) {
        *action = (Event){.kind = EVENT_KEY, .time_s = time_s, .key = "space"};
        return true;
    }
    *action = (Event){
        .kind = EVENT_RESPONSE, .time_s = script->press_s, .response = script->intent.direction};
    return session_state(session) == SESSION_TRIAL && script->press_s <= time_s;
}
