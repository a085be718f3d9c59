// What was typed after a command's name.
#pragma once

#include <stdint.h>

#include "app/databases.h"
#include "front/cli/command.h"
#include "markers/markers.h"
#include "plan/study.h"
#include "platform/window.h"
#include "render/renderer.h"

Arguments *arguments_parse(const Command *command, int count, char *const *words, Error *error);
void arguments_destroy(Arguments *arguments);

const char *argument_operand(const Arguments *arguments); // or NULL
bool argument_given(const Arguments *arguments, const char *name);
const char *argument_text(const Arguments *arguments, const char *name, const char *fallback);
// The values of a repeatable option, in order, then NULL.
const char *argument_at(const Arguments *arguments, const char *name, size_t index);
const char *const *argument_list(const Arguments *arguments, const char *name); // all of them

// These leave the result as it was when the option is absent, so that it can hold the default.
bool argument_integer(const Arguments *arguments, const char *name, int low, int high, int *number,
                      Error *error);
bool argument_number(const Arguments *arguments, const char *name, double low, double high,
                     double *number, Error *error);
bool argument_size(const Arguments *arguments, const char *name, int *width, int *height,
                   Error *error);
// The place of the word among the option's "a|b|c".
bool argument_choice(const Arguments *arguments, const char *name, int *index, Error *error);
bool argument_seed(const Arguments *arguments, uint32_t *seed, Error *error);
// --window and --display.
bool argument_window(const Arguments *arguments, WindowDef *def, Error *error);
bool argument_backend(const Arguments *arguments, Backend *backend, Error *error);
bool argument_markers(const Arguments *arguments, MarkerDestinations *markers, Error *error);
// PROTOCOL, --set and --flakes.
bool argument_study(const Arguments *arguments, StudyDef *def, Error *error);
// Each --db in order or else the default one, --include and --keep-ids.
bool argument_databases(const Arguments *arguments, DatasetDef *def, Error *error);

// Options that several commands share.
#define OPTION_DB                                                                                  \
    { .name = "db", .value = "FILE", .help = "The database (default " DEFAULT_DATABASE ")." }
#define OPTION_DB_MERGED                                                                           \
    {                                                                                              \
        .name = "db", .value = "FILE",                                                             \
        .help = "A database (default " DEFAULT_DATABASE "). Several are merged.",                  \
        .repeatable = true                                                                         \
    }
#define OPTION_INCLUDE                                                                             \
    {                                                                                              \
        .name = "include", .value = "pilot,simulated",                                             \
        .help = "Take pilot or simulated data too, or both.", .repeatable = true                   \
    }
#define OPTION_SET                                                                                 \
    {                                                                                              \
        .name = "set", .value = "NAME=VALUE",                                                      \
        .help = "Set a trial parameter; VALUE is JSON or a bare word.", .repeatable = true         \
    }
#define OPTION_WINDOW                                                                              \
    { .name = "window", .value = "WxH", .help = "Use a window of this size, not the full screen." }
#define OPTION_DISPLAY                                                                             \
    { .name = "display", .value = "N", .help = "The monitor to use, from 0." }
#define OPTION_FLAKES                                                                              \
    { .name = "flakes", .value = "N", .help = "The flake budget, in place of the protocol's." }
#define OPTION_BACKEND                                                                             \
    {                                                                                              \
        .name = "backend", .value = "gl|cpu",                                                      \
        .help = "What draws (default: gl on a graphics card, else cpu)."                           \
    }
#define OPTION_MARKERS                                                                             \
    {                                                                                              \
        .name = "markers", .value = "lsl|serial:PORT",                                             \
        .help = "Where event markers go: Lab Streaming Layer, or a trigger box.",                  \
        .repeatable = true                                                                         \
    }
#define OPTION_RIG                                                                                 \
    {                                                                                              \
        .name = "rig", .value = "FILE",                                                            \
        .help = "The calibration to use (default: the one that calibrate saved)."                  \
    }
