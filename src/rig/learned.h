// The buttons and pedals that `controls` has learned, as they are kept in the rig.
#pragma once

#include "base/buffer.h"
#include "base/json.h"
#include "platform/input.h"

enum { LEARNED_LIMIT = 32 }; // more than all tasks together have roles

typedef struct {
    char role[32];
    char label[64];       // what the instructions call it; may be empty
    InputBinding binding; // with no threshold or label
} LearnedControl;

typedef struct {
    LearnedControl controls[LEARNED_LIMIT];
    size_t count;
} LearnedControls;

const LearnedControl *learned_find(const LearnedControls *learned, const char *role);
void learned_set(LearnedControls *learned, const LearnedControl *control);
void learned_forget(LearnedControls *learned, const char *role);
bool learned_are_one(const LearnedControl *a, const LearnedControl *b); // the same thing to press
InputBinding learned_binding(const LearnedControl *control);            // it points into `control`
void learned_describe(Buffer *out, const LearnedControl *control);      // axis 2 on "Pedals"

bool learned_read(LearnedControls *learned, const Json *object, Error *error); // takes NULL
void learned_add_json(Buffer *out, const LearnedControls *learned);
