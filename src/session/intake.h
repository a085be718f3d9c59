// Consent and the protocol's questions, which come before anything else.
#pragma once

#include "protocol/protocol.h"

typedef enum { INTAKE_CONSENT, INTAKE_QUESTION, INTAKE_DONE, INTAKE_DECLINED } IntakeStep;

typedef struct {
    const Protocol *protocol;
    IntakeStep step;
    size_t page, question;
    char typed[16];
    double *answers; // for each question: the number, or the choice from 0, or NAN for no answer
} Intake;

void intake_init(Intake *intake, const Protocol *protocol);
void intake_release(Intake *intake);
// Space and Backspace turn the pages of the consent text, Y agrees on the last and N declines on
// any. A question takes a number and Enter; Enter alone leaves it unanswered.
void intake_press(Intake *intake, const char *key);
void intake_describe(const Intake *intake, Buffer *text, Buffer *prompt);
