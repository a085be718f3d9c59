// What a piece of work has to tell its user, as data. Only a front end shows it.
#pragma once

#include <stdarg.h>

#include "base/arena.h"

typedef enum {
    FINDING_RESULT,  // what was asked for
    FINDING_MESSAGE, // how the work is going
    FINDING_WARNING, // the work goes on, but its data are the worse for this
    FINDING_PROBLEM, // a session could not run
    FINDING_FIX,     // what to do about the finding before
    FINDING_DATA,    // the text of a file, for another program
} FindingKind;

typedef struct {
    FindingKind kind;
    const char *topic; // a word such as "Duration" or "sync", or NULL
    bool continues;    // a further line on the topic of the finding before
    const char *text;
} Finding;

// As {0} it keeps every finding in `items`, and has nobody to ask. Any callback may be NULL.
typedef struct {
    // Gets each finding at once, which is then not kept. Its text lasts only for the call.
    void (*show)(void *context, const Finding *finding);
    // Returning false asks for the work to be abandoned. Not all work can be.
    bool (*progress)(void *context, const char *activity, size_t done, size_t total);
    // A question to be answered yes or no.
    bool (*ask)(void *context, const char *question);
    void *context;

    Finding *items;
    size_t count, capacity;
    const char *topic; // the latest
    Arena arena;
} Findings;

void findings_release(Findings *findings); // leaves it empty, with its callbacks

// A topic must be a constant string.
void findings_add(Findings *findings, FindingKind kind, const char *topic, const char *format, ...)
    PRINTF_LIKE(4, 5);
void findings_pass_on(Findings *findings, const Finding *finding); // one that was made elsewhere
// These have no topic.
void findings_result(Findings *findings, const char *format, ...) PRINTF_LIKE(2, 3);
void findings_message(Findings *findings, const char *format, ...) PRINTF_LIKE(2, 3);
void findings_warning(Findings *findings, const char *format, ...) PRINTF_LIKE(2, 3);
// These continue the latest topic.
void findings_detail(Findings *findings, const char *format, ...) PRINTF_LIKE(2, 3);
void findings_fix(Findings *findings, const char *format, ...) PRINTF_LIKE(2, 3);

bool findings_progress(Findings *findings, const char *activity, size_t done, size_t total);
bool findings_can_ask(const Findings *findings);
// False when there is nobody to ask.
bool findings_confirm(Findings *findings, const char *format, ...) PRINTF_LIKE(2, 3);
