#include "session/intake.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "session/pages.h"

static bool on_last_page(const Intake *intake) {
    return intake->page + 1 == pages_count(intake->protocol->ethics.consent_text);
}

static void ask(Intake *intake, size_t question) {
    intake->question = question;
    intake->typed[0] = '\0';
    bool more = question < intake->protocol->ethics.question_count;
    intake->step = more ? INTAKE_QUESTION : INTAKE_DONE;
}

void intake_init(Intake *intake, const Protocol *protocol) {
    *intake = (Intake){.protocol = protocol, .step = INTAKE_CONSENT};
    intake->answers = NEW(double, protocol->ethics.question_count + 1);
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
    bool ask_again = *intake->typed && isnan(answer);
    intake->answers[intake->question] = answer;
    ask(intake, ask_again ? intake->question : intake->question + 1);
}

static void press_on_question(Intake *intake, const char *key) {
    if (!strcmp(key, ",")) key = ".";
    size_t length = strlen(intake->typed);
    if (!strcmp(key, "return") || !strcmp(key, "enter")) {
        submit(intake);
    } else if (!strcmp(key, "backspace") && length > 0) {
        intake->typed[length - 1] = '\0';
    } else if (strlen(key) == 1 && strchr("0123456789.-", *key) &&
               length + 1 < sizeof intake->typed) {
        intake->typed[length] = *key;
        intake->typed[length + 1] = '\0';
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
}

void intake_describe(const Intake *intake, Buffer *text, Buffer *prompt) {
    const Protocol *protocol = intake->protocol;
    if (intake->step == INTAKE_QUESTION) {
        describe_question(intake, text);
        buffer_add(prompt, protocol->phrases[PHRASE_QUESTION_KEYS]);
        return;
    }
    pages_add_text(text, protocol->ethics.consent_text, intake->page);
    buffer_add(prompt,
               protocol->phrases[on_last_page(intake) ? PHRASE_CONSENT_KEYS : PHRASE_CONTINUE]);
    pages_add_way_back(prompt, protocol, protocol->ethics.consent_text, intake->page, false);
}
