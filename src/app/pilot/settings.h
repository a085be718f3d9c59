// The parameters that the experimenter has changed live. They hold from one trial to the next.
#pragma once

#include "protocol/params.h"

// A plain value, so that a change can be tried and then dropped. Indexed as param_at is.
typedef struct {
    Params values;
    bool changed[PARAM_COUNT];
} LiveSettings;

bool live_settings_any(const LiveSettings *settings);
void live_settings_apply(const LiveSettings *settings, Params *params);
// `value` is JSON or a bare word.
bool live_settings_set(LiveSettings *settings, Arena *arena, size_t index, const char *value,
                       Error *error);
// Takes on every parameter in which `after` differs from `before`.
void live_settings_adopt(LiveSettings *settings, const Params *before, const Params *after);
// Moves a parameter from its value in `shown`: a number by `steps`, anything else to its neighbour.
bool live_settings_nudge(LiveSettings *settings, Arena *arena, size_t index, const Params *shown,
                         double hour, int steps, Error *error);
// A protocol that shows `params` in every trial.
void live_settings_add_protocol(Buffer *out, const Params *params);
