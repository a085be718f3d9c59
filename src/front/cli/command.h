// A command, described once for the parser, --help, the man page and shell completion.
#pragma once

#include <stddef.h>

#include "base/error.h"

typedef struct {
    const char *name;  // without its dashes
    const char *value; // "FILE", "N", "gl|cpu"; NULL for a switch
    const char *help;
    bool required, repeatable;
} Option;

typedef struct Arguments Arguments;

typedef struct {
    const char *name;
    const char *operand; // "PROTOCOL", "[PROTOCOL]" when it may be left out, or NULL
    const char *summary; // one line
    const char *details;
    const char *example;
    const Option *options; // ended by {0}; NULL for none
    // On failure the error's message is printed, and its kind is the exit code.
    bool (*run)(const Arguments *arguments, Error *error);
} Command;
