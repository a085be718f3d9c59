#include "app/run/saver.h"

#include "base/terminal.h"
#include "os/clock.h"

static const double RETRY_EVERY_S = 1;

static SaveResult save_intake(Keeper *keeper, const double *answers) {
    const Ethics *ethics = &keeper->protocol->ethics;
    SaveResult result = SAVE_DONE;
    if (ethics->consent_text) result = store_save_consent(keeper->stored, &keeper->trouble);
    for (size_t i = 0; result == SAVE_DONE && i < ethics->question_count; i++)
        result = store_save_answer(keeper->stored, i, answers[i], &keeper->trouble);
    return result;
}

static SaveResult save(Keeper *keeper, const Session *session) {
    if (session_state(session) == SESSION_SAVE_TRIAL) {
        TrialRecord record = *session_record(session);
        record.surround_contrast_at_onset = keeper->surround_contrast;
        return store_save_trial(keeper->stored, &record, &keeper->trouble);
    }
    if (session_state(session) == SESSION_SAVE_INTAKE)
        return save_intake(keeper, session_answers(session));
    return session_end(session) == END_DECLINED
               ? store_decline(keeper->stored, &keeper->trouble)
               : store_finish_session(keeper->stored, &keeper->trouble);
}

SaveResult keeper_save(Keeper *keeper, const Session *session, bool at_once) {
    if (keeper->stuck && !at_once && clock_now_s() < keeper->retry_at_s) return SAVE_RETRY;
    SaveResult result = save(keeper, session);
    if (result == SAVE_RETRY && !keeper->stuck)
        terminal_warning("%s\nThe session is paused and nothing is lost. Saving is tried again "
                         "every second.",
                         keeper->trouble.message);
    if (result == SAVE_DONE && keeper->stuck) terminal_message("Saved. The session can go on.");
    keeper->stuck = result == SAVE_RETRY;
    keeper->retry_at_s = clock_now_s() + RETRY_EVERY_S;
    return result;
}
