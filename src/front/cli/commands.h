// Every command, and the way from a command line to one of them.
#pragma once

#include "front/cli/command.h"

// In the order of a study, ended by NULL.
extern const Command *const COMMANDS[];

// Returns the exit code.
int commands_main(int count, char *const *words);
