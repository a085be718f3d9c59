#include "driver.h"

#define QUESTIONS                                                                                  \
    "\"questions\": [{\"id\": \"age\", \"text\": \"Your age?\", \"range\": [18, 120]}, "           \
    "{\"id\": \"vision\", \"text\": \"Your vision?\", \"choices\": [\"normal\", \"corrected\"]}, " \
    "{\"id\": \"years\", \"text\": \"Years of driving?\", \"range\": [0, 90]}]"

static Driver *with_consent(const char *text) {
    Buffer keys = {0};
    buffer_printf(
        &keys, "\"ethics\": {\"consent_text\": \"%s\", \"consent_version\": \"1\", " QUESTIONS "}",
        text);
    Driver *driver = driver_create_started(buffer_text(&keys));
    buffer_release(&keys);
    return driver;
}

static void type(Driver *driver, const char *characters) {
    for (; *characters; characters++) driver_press(driver, (char[]){*characters, '\0'});
    driver_press(driver, "return");
}

TEST(consent_comes_first_and_only_y_gives_it) {
    Driver *driver = with_consent("You may stop.");
    driver_press(driver, "space");
    driver_press(driver, "return");
    assert_string_equal(session_text(driver->session), "You may stop.");
    driver_press(driver, "y");
    assert_contains(session_text(driver->session), "Your age?");
    driver_destroy(driver);
}

TEST(declining_ends_the_session_before_any_question) {
    Driver *driver = with_consent("You may stop.");
    driver_press(driver, "n");
    assert_int_equal(session_end(driver->session), END_DECLINED);
    assert_int_equal(session_state(driver->session), SESSION_SAVE_END);
    driver_send(driver, (Event){.kind = EVENT_SAVED});
    assert_contains(session_text(driver->session), "declined");
    driver_destroy(driver);
}

TEST(a_long_consent_text_is_paged_whole_and_cannot_be_agreed_to_before_its_end) {
    Buffer text = {0}, read = {0};
    for (int i = 0; i < 700; i++) buffer_printf(&text, "%sλέξη%d", i ? " " : "", i);
    Driver *driver = with_consent(buffer_text(&text));
    int pages = 0;
    for (; !strstr(session_text(driver->session), "Your age?"); pages++) {
        assert_true(pages < 20);
        buffer_printf(&read, "%s%s", pages ? " " : "", session_text(driver->session));
        driver_press(driver, "y");
        driver_press(driver, "space");
    }
    assert_true(pages > 3);
    assert_string_equal(buffer_text(&read), buffer_text(&text));
    buffer_release(&text);
    buffer_release(&read);
    driver_destroy(driver);
}

TEST(an_impossible_answer_is_asked_again_and_an_empty_one_skips) {
    Driver *driver = with_consent("You may stop.");
    driver_press(driver, "y");
    type(driver, "7");
    type(driver, "2.5.1");
    assert_contains(session_text(driver->session), "Your age?");
    driver_press(driver, "3");
    driver_press(driver, "9");
    driver_press(driver, "backspace");
    type(driver, "4,5");
    type(driver, "3");
    type(driver, "1.5");
    assert_contains(session_text(driver->session), "2.  corrected");
    type(driver, "2");
    type(driver, "");
    assert_int_equal(session_state(driver->session), SESSION_SAVE_INTAKE);
    const double *answers = session_answers(driver->session);
    assert_near(answers[0], 34.5, 0);
    assert_near(answers[1], 1, 0);
    assert_true(isnan(answers[2]));
    driver_destroy(driver);
}

TEST(a_refused_answer_is_quoted_with_what_is_possible) {
    Driver *driver = with_consent("You may stop.");
    driver_press(driver, "y");
    type(driver, "7");
    assert_contains(session_text(driver->session),
                    "7 is not possible here. Answers run from 18 to 120.");
    type(driver, "70");
    assert_null(strstr(session_text(driver->session), "possible"));
    type(driver, "3");
    assert_contains(session_text(driver->session), "from 1 to 2.");
    driver_destroy(driver);
}

TEST(backspace_goes_back_to_each_answer_and_then_to_the_consent) {
    Driver *driver = with_consent("You may stop.");
    driver_press(driver, "y");
    type(driver, "34");
    type(driver, "2");
    assert_contains(session_prompt(driver->session), "goes back");
    const char *const seen[] = {"\n2_", "\n_", "\n34_", "\n3_", "\n_", "You may stop."};
    for (int i = 0; i < 6; i++) {
        driver_press(driver, "backspace");
        assert_contains(session_text(driver->session), seen[i]);
    }
    driver_press(driver, "y");
    driver_press(driver, "backspace");
    type(driver, "5");
    type(driver, "");
    type(driver, "");
    assert_near(session_answers(driver->session)[0], 35, 0);
    assert_near(session_answers(driver->session)[1], 1, 0);
    driver_destroy(driver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(consent_comes_first_and_only_y_gives_it),
        cmocka_unit_test(declining_ends_the_session_before_any_question),
        cmocka_unit_test(a_long_consent_text_is_paged_whole_and_cannot_be_agreed_to_before_its_end),
        cmocka_unit_test(an_impossible_answer_is_asked_again_and_an_empty_one_skips),
        cmocka_unit_test(a_refused_answer_is_quoted_with_what_is_possible),
        cmocka_unit_test(backspace_goes_back_to_each_answer_and_then_to_the_consent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
