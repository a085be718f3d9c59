// Finds out which button or axis, on which device, somebody presses and lets go. It hears the
// devices whenever a window's events are read.
#pragma once

#include "platform/input.h"

typedef struct Learner Learner;

Learner *learner_create(Error *error);
void learner_destroy(Learner *learner);     // takes NULL
int learner_open_devices(Learner *learner); // also any that are new, and counts them
DeviceId learner_device(const Learner *learner, int index);

void learner_note_rest(Learner *learner); // nothing is being pressed just now
void learner_listen(Learner *learner);    // forgets the presses so far
// True once a control has been pressed and let go. An axis gets its `rest` and `full`.
bool learner_found(const Learner *learner, InputBinding *binding);
