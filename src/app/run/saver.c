#include "app/run/saver.h"

#include "os/clock.h"

static const double RETRY_EVERY_S = 1;

static SaveResult save_intake(Saver *saver, const double *answers) {
    const Ethics *ethics = &saver->protocol->ethics;
    SaveResult result = SAVE_DONE;
    if (ethics->consent_text) result = store_save_consent(saver->stored, &saver->trouble);
    for (size_t i = 0; result == SAVE_DONE && i < ethics->question_count; i++)
        result = store_save_answer(saver->stored, i, answers[i], &saver->trouble);
    return result;
}

SaveResult saver_save_apparatus(Saver *saver) {
    Station *station = saver->station;
    if (!station->apparatus_changed) return SAVE_DONE;
    SaveResult result = store_save_apparatus(saver->stored, &station->apparatus, &saver->trouble);
    station->apparatus_changed = result != SAVE_DONE;
    return result;
}

static SaveResult save(Saver *saver, const Session *session) {
    // First, so that no trial is on disk with a better apparatus than it had.
    SaveResult noted = saver_save_apparatus(saver);
    if (noted != SAVE_DONE) return noted;
    if (session_state(session) == SESSION_SAVE_TRIAL) {
        TrialRecord record = *session_record(session);
        record.surround_contrast_at_onset = saver->surround_contrast;
        return store_save_trial(saver->stored, &record, &saver->trouble);
    }
    if (session_state(session) == SESSION_SAVE_INTAKE)
        return save_intake(saver, session_answers(session));
    if (session_end(session) == END_DECLINED) return store_decline(saver->stored, &saver->trouble);
    SavedValue value;
    SaveResult kept = session_saved_value(session, &value)
                          ? store_save_value(saver->stored, value, &saver->trouble)
                          : SAVE_DONE;
    return kept == SAVE_DONE ? store_finish_session(saver->stored, &saver->trouble) : kept;
}

SaveResult saver_save(Saver *saver, const Session *session, bool at_once) {
    if (saver->stuck && !at_once && clock_now_s() < saver->retry_at_s) return SAVE_RETRY;
    SaveResult result = save(saver, session);
    if (result == SAVE_RETRY && !saver->stuck)
        findings_warning(saver->findings,
                         "%s\nThe session is paused and nothing is lost. Saving is tried again "
                         "every second.",
                         saver->trouble.message);
    if (result == SAVE_DONE && saver->stuck)
        findings_message(saver->findings, "Saved. The session can go on.");
    saver->stuck = result == SAVE_RETRY;
    saver->retry_at_s = clock_now_s() + RETRY_EVERY_S;
    return result;
}
