#include "driver.h"

#include "base/memory.h"

static Driver *create_from(const char *text) {
    Driver *driver = NEW(Driver, 1);
    driver->scratch = scratch_create();
    Error error;
    const char *path = scratch_write(&driver->scratch, "test.json", text);
    assert_ok(study_open(&driver->study, &(StudyDef){.name = path}, &error), &error);
    driver->plan = plan_create(driver->study.design, 7, 0, &error);
    assert_ok(driver->plan, &error);
    driver->setup =
        (SessionSetup){.plan = driver->plan, .assets = driver->study.assets, .frame_s = FRAME_S};
    driver->now_s = 1000;
    return driver;
}

Driver *driver_create(const char *keys) {
    Buffer text = {0};
    buffer_printf(&text,
                  "{\"plowlab\": 1, \"name\": \"test\", \"trial\": {\"road\": \"straight\", "
                  "\"gap_m\": 50, \"foreperiod_s\": 1, \"timeout_s\": 2}, %s}",
                  keys);
    Driver *driver = create_from(buffer_text(&text));
    buffer_release(&text);
    return driver;
}

Driver *driver_create_task(const char *task, const char *trial, const char *keys) {
    Buffer text = {0};
    buffer_printf(&text, "{'task': %s, 'trial': {'road': 'straight', %s}, %s}", task, trial, keys);
    for (char *quote = text.bytes; (quote = strchr(quote, '\''));) *quote = '"';
    Driver *driver = create_from(buffer_text(&text));
    buffer_release(&text);
    driver_start(driver);
    return driver;
}

void driver_start(Driver *driver) {
    Error error;
    session_destroy(driver->session);
    driver->session = session_create(&driver->setup);
    for (size_t i = 0; i < driver->saved_count; i++)
        assert_ok(session_restore(driver->session, &driver->saved[i], &error), &error);
    assert_ok(session_start(driver->session, driver->now_s, &error), &error);
}

Driver *driver_create_started(const char *keys) {
    Driver *driver = driver_create(keys);
    driver_start(driver);
    return driver;
}

void driver_destroy(Driver *driver) {
    session_destroy(driver->session);
    plan_destroy(driver->plan);
    study_close(&driver->study);
    scratch_destroy(&driver->scratch);
    free(driver);
}

void driver_send(Driver *driver, Event event) {
    Error error;
    if (event.time_s == 0) event.time_s = driver->now_s;
    assert_ok(session_handle(driver->session, &event, &error), &error);
}

void driver_press(Driver *driver, const char *key) {
    if (session_state(driver->session) != SESSION_TRIAL) driver->now_s += READING_S;
    driver_send(driver, (Event){.kind = EVENT_KEY, .key = key});
}

void driver_wait_out(Driver *driver) {
    assert_true(isfinite(session_deadline_s(driver->session)));
    driver->now_s = fmax(driver->now_s, session_deadline_s(driver->session));
    driver_send(driver, (Event){.kind = EVENT_TICK});
}

void driver_enter_trial(Driver *driver) {
    for (int step = 0; session_state(driver->session) != SESSION_TRIAL; step++) {
        assert_true(step < 10);
        if (session_state(driver->session) == SESSION_MESSAGE)
            driver_press(driver, "space");
        else
            driver_wait_out(driver);
    }
    driver_show_frame(driver, FRAME_S);
}

double driver_show_frame(Driver *driver, double after_s) {
    driver->now_s += after_s;
    double scene_s = session_scene_time_s(driver->session, driver->now_s);
    driver_send(driver, (Event){.kind = EVENT_FRAME, .scene_s = scene_s});
    return scene_s;
}

void driver_show_until_onset(Driver *driver) {
    while (driver_show_frame(driver, FRAME_S) < 0) continue;
}

const TrialRecord *driver_save(Driver *driver) {
    assert_int_equal(session_state(driver->session), SESSION_SAVE_TRIAL);
    assert_true(driver->saved_count < COUNT_OF(driver->saved));
    TrialRecord *record = &driver->saved[driver->saved_count++];
    *record = *session_record(driver->session);
    if (record->answer_path)
        record->answer_path = arena_text(&driver->scratch.arena, record->answer_path);
    driver_send(driver, (Event){.kind = EVENT_SAVED});
    return record;
}

void driver_respond(Driver *driver, Direction response, double after_s) {
    driver->now_s += after_s;
    driver_send(driver, (Event){.kind = EVENT_RESPONSE, .role = response == DIRECTION_WITHDRAW});
}

const TrialRecord *driver_play(Driver *driver, Outcome outcome) {
    driver_enter_trial(driver);
    bool approaches = session_stage(driver->session)->params.speed_delta_mph < 0;
    bool says_approach = approaches == (outcome != OUTCOME_WRONG);
    if (outcome != OUTCOME_EARLY) driver_show_until_onset(driver);
    if (outcome == OUTCOME_INTERRUPTED)
        driver_send(driver, (Event){.kind = EVENT_INTERRUPT, .reason = "focus lost"});
    else if (outcome == OUTCOME_TIMEOUT || outcome == OUTCOME_CORRECT_REJECTION)
        driver_wait_out(driver);
    else
        driver_respond(driver, says_approach ? DIRECTION_APPROACH : DIRECTION_WITHDRAW, 0.5);
    const TrialRecord *record = driver_save(driver);
    assert_int_equal(record->outcome, outcome);
    return record;
}
