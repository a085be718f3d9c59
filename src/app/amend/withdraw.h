// Taking a subject out of the study, in every database that is named.
#pragma once

#include "app/amend/holders.h"

typedef enum {
    WITHDRAW_MARK,
    WITHDRAW_UNDO,
    WITHDRAW_ASK_AND_ERASE,
    WITHDRAW_ERASE,
} WithdrawAction;

bool withdraw_subject(const HoldersDef *def, WithdrawAction action, Findings *findings,
                      Error *error);
