#include "session/intake.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "session/pages.h"

enum { LONGEST_TYPED = 15 };

static bool on_last_page(const Intake *intake) {
    return intake->page + 1 == pages_count(intake->protocol->ethics.consent_text);
}

static void ask(Intake *intake, size_t question) {
    intake->question = question;
    intake->typed[0] = intake->refused[0] = '\0';
    const Ethics *ethics = &intake->protocol->ethics;
    intake->step = question < ethics->question_count ? INTAKE_QUESTION : INTAKE_DONE;
    if (intake->step == INTAKE_DONE || isnan(intake->answers[question])) return;
    bool choice = ethics->questions[question].kind != QUESTION_NUMBER;
    snprintf(intake->typed, sizeof intake->typed, "%.15g", intake->answers[question] + choice);
}

void intake_init(Intake *intake, const Protocol *protocol) {
    *intake = (Intake){.protocol = protocol, .step = INTAKE_CONSENT};
    intake->answers = NEW(double, protocol->ethics.question_count + 1);
    for (size_t i = 0; i < protocol->ethics.question_count; i++) intake->answers[i] = NAN;
    if (!protocol->ethics.consent_text) ask(intake, 0);
}

void intake_release(Intake *intake) {
    free(intake->answers);
}

static void press_on_consent(Intake *intake, const char *key) {
    bool last = on_last_page(intake);
    if (!strcmp(key, "space") && !last) intake->page++;
    if (!strcmp(key, "backspace") && intake->page > 0) intake->page--;
    if (!strcmp(key, "y") && last) ask(intake, 0);
    if (!strcmp(key, "n")) intake->step = INTAKE_DECLINED;
}

// NAN when what was typed is not a possible answer.
static double read_answer(const char *typed, const Question *question) {
    char *rest;
    double number = strtod(typed, &rest);
    if (!*typed || *rest) return NAN;
    if (question->kind == QUESTION_NUMBER)
        return number >= question->low && number <= question->high ? number : NAN;
    bool listed = number >= 1 && number <= (double)question->choice_count;
    return listed && number == round(number) ? number - 1 : NAN;
}

static void submit(Intake *intake) {
    const Question *question = &intake->protocol->ethics.questions[intake->question];
    double answer = read_answer(intake->typed, question);
    intake->answers[intake->question] = answer;
    if (*intake->typed && isnan(answer)) {
        memcpy(intake->refused, intake->typed, sizeof intake->refused);
        intake->typed[0] = '\0';
    } else {
        ask(intake, intake->question + 1);
    }
}

static bool can_go_back(const Intake *intake) {
    return intake->question > 0 || intake->protocol->ethics.consent_text;
}

bool intake_types(const Intake *intake, const char *key) {
    return intake->step == INTAKE_QUESTION && strlen(key) == 1 && strchr("0123456789.,-", *key);
}

static void press_on_question(Intake *intake, const char *key) {
    size_t length = strlen(intake->typed);
    if (!strcmp(key, "return") || !strcmp(key, "enter")) {
        submit(intake);
    } else if (intake_types(intake, key) && length < LONGEST_TYPED) {
        intake->typed[length] = (char)(*key == ',' ? '.' : *key);
        intake->typed[length + 1] = '\0';
    } else if (!strcmp(key, "backspace")) {
        if (length > 0)
            intake->typed[length - 1] = '\0';
        else if (intake->question > 0)
            ask(intake, intake->question - 1);
        else if (can_go_back(intake))
            intake->step = INTAKE_CONSENT;
    }
}

void intake_press(Intake *intake, const char *key) {
    if (intake->step == INTAKE_CONSENT)
        press_on_consent(intake, key);
    else if (intake->step == INTAKE_QUESTION)
        press_on_question(intake, key);
}

static void describe_question(const Intake *intake, Buffer *text) {
    const Question *question = &intake->protocol->ethics.questions[intake->question];
    buffer_printf(text, "%s\n", question->text);
    if (question->kind == QUESTION_NUMBER)
        buffer_printf(text, "(%g – %g)\n", question->low, question->high);
    for (size_t i = 0; i < question->choice_count; i++)
        buffer_printf(text, "\n%zu.  %s%s", i + 1, question->choices[i],
                      i + 1 == question->choice_count ? "\n" : "");
    buffer_printf(text, "\n%s_", intake->typed);
    if (!*intake->refused) return;
    bool number = question->kind == QUESTION_NUMBER;
    PhraseBlanks blanks = {.typed = intake->refused,
                           .least = number ? question->low : 1,
                           .most = number ? question->high : (double)question->choice_count};
    buffer_add(text, "\n\n");
    phrase_add(text, intake->protocol, PHRASE_REFUSED, &blanks);
}

void intake_describe(const Intake *intake, Buffer *text, Buffer *prompt) {
    const Protocol *protocol = intake->protocol;
    if (intake->step == INTAKE_QUESTION) {
        describe_question(intake, text);
        buffer_add(prompt, protocol->phrases[PHRASE_QUESTION_KEYS]);
        pages_add_way_back(prompt, protocol, "", 0, can_go_back(intake));
        return;
    }
    pages_add_text(text, protocol->ethics.consent_text, intake->page);
    buffer_add(prompt,
               protocol->phrases[on_last_page(intake) ? PHRASE_CONSENT_KEYS : PHRASE_CONTINUE]);
    pages_add_way_back(prompt, protocol, protocol->ethics.consent_text, intake->page, false);
}
