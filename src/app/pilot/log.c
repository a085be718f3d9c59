#include "app/pilot/log.h"

static bool begin(PilotLog *log, const Plan *plan, Error *error) {
    log->store = store_open(log->path, STORE_CREATE, error);
    if (!log->store) return false;
    Buffer overrides = {0};
    for (size_t i = 0; log->overrides && log->overrides[i]; i++)
        buffer_printf(&overrides, "%s\n", log->overrides[i]);
    SessionDef def = {.source = SOURCE_PILOT,
                      .subject = "pilot",
                      .number = SESSION_NEXT,
                      .seed = plan->seed,
                      .protocol = log->study->protocol,
                      .overrides = overrides.bytes,
                      .files = log->study->files};
    log->session = store_begin_session(log->store, &def, error);
    buffer_release(&overrides);
    return log->session && store_begin_sitting(log->session, plan, &log->apparatus, error);
}

void pilot_log_trial(PilotLog *log, const Plan *plan, const TrialRecord *record) {
    if (log->given_up) return;
    // A pilot repeats and skips trials at will, so they are numbered as they are stored.
    TrialRecord numbered = *record;
    numbered.trial.number = log->count + 1;
    Error error = {0};
    log->given_up = !(log->session || begin(log, plan, &error)) ||
                    store_save_trial(log->session, &numbered, &error) != SAVE_DONE;
    if (log->given_up)
        findings_warning(log->findings, "no more pilot trials are stored. %s", error.message);
    else
        log->count++;
}

void pilot_log_close(PilotLog *log) {
    Error error = {0};
    if (log->count > 0) {
        if (store_finish_session(log->session, &error) != SAVE_DONE)
            findings_warning(log->findings, "%s", error.message);
        findings_message(
            log->findings,
            "%s holds %d trial%s of subject \"pilot\", session %d, marked as pilot data.",
            log->path, log->count, log->count == 1 ? "" : "s",
            store_session_info(log->session)->number);
    }
    store_close_session(log->session);
    store_close(log->store);
}
