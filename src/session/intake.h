// Consent and the protocol's questions, which come before anything else.
#pragma once

#include "protocol/protocol.h"

typedef enum { INTAKE_CONSENT, INTAKE_QUESTION, INTAKE_DONE, INTAKE_DECLINED } IntakeStep;

typedef struct {
    const Protocol *protocol;
    IntakeStep step;
    size_t page, question;
    char typed[24], refused[24]; // refused: the last thing typed, if it was no possible answer
    double *answers; // for each question: the number, or the choice from 0, or NAN for no answer
} Intake;

void intake_init(Intake *intake, const Protocol *protocol);
void intake_release(Intake *intake);
// Space and Backspace turn the pages of the consent text, Y agrees on the last and N declines on
// any. A question takes a number and Enter; Enter alone leaves it unanswered. Backspace with
// nothing typed goes back, to the answer that was given.
void intake_press(Intake *intake, const char *key);
bool intake_types(const Intake *intake, const char *key); // whether it would be part of an answer
void intake_describe(const Intake *intake, Buffer *text, Buffer *prompt);
