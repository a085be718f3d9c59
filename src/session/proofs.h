// Every page that a subject could read, in about the order that they would, for proofreading.
#pragma once

#include "plan/plan.h"
#include "task/showing.h"

typedef struct {
    const char *name; // where its words are in the protocol: "consent_text", "break"
    const char *text, *prompt;
    bool is_intake;
    double progress;
} ProofPage;

typedef struct {
    Arena arena;
    ProofPage *pages;
    size_t count, capacity;
} Proofs;

// `showing` is a trial of the plan that has been begun, and is spoilt by this.
Proofs proofs_gather(const Plan *plan, Showing *showing, bool flash_notice);
void proofs_release(Proofs *proofs);
