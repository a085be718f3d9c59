// The text of --help.
#pragma once

#include "base/buffer.h"
#include "front/cli/command.h"

#define HELP_PURPOSE "measure how soon drivers see that a snowplow ahead is getting closer"
#define HELP_EXIT_CODES                                                                            \
    "0 done; 1 failed while running; 2 bad input or usage; 3 a session stopped early and can be "  \
    "resumed."

void help_add_overview(Buffer *out);
void help_add_command(Buffer *out, const Command *command);
// "--name VALUE"
void help_add_option_form(Buffer *out, const Option *option);
