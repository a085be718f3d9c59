// The experimenter's terminal. Control characters in users' text are shown, never obeyed.
#pragma once

#include <stddef.h>

#include "base/findings.h"

// Each prints one line: results to standard output, messages to standard error.
void terminal_result(const char *format, ...) PRINTF_LIKE(1, 2);
void terminal_message(const char *format, ...) PRINTF_LIKE(1, 2);
void terminal_warning(const char *format, ...) PRINTF_LIKE(1, 2);
// Data for another program, byte for byte unless standard output is a terminal.
void terminal_data(const char *bytes, size_t size);
// Sends on the data so far, for a command that goes on running.
void terminal_flush(void);
// A line that rewrites itself, and goes once done reaches total. Only a terminal gets it.
void terminal_progress(const char *activity, size_t done, size_t total);
bool terminal_can_ask(void);                                      // standard input is a terminal
bool terminal_confirm(const char *format, ...) PRINTF_LIKE(1, 2); // false when it cannot ask

// Prints findings as they come, and so keeps none and needs no release.
Findings terminal_findings(void);
// For work under os_stops_hold: it also abandons the work when a stop is waiting.
Findings terminal_stoppable_findings(void);
