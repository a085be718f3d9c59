#include "front/cli/commands.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "front/cli/arguments.h"
#include "front/cli/help.h"
#include "front/cli/terminal.h"
#include "os/process.h"

// In the order that a study needs them. Each is in its file under commands/.
extern const Command COMMAND_START, COMMAND_NEW, COMMAND_CHECK, COMMAND_PLAN, COMMAND_PILOT,
    COMMAND_PREVIEW, COMMAND_RENDER, COMMAND_SIMULATE, COMMAND_POWER, COMMAND_CALIBRATE,
    COMMAND_CONTROLS, COMMAND_DOCTOR, COMMAND_RUN, COMMAND_SUBJECTS, COMMAND_REPLAY, COMMAND_RENAME,
    COMMAND_EXCLUDE, COMMAND_NOTE, COMMAND_WITHDRAW, COMMAND_EXPORT, COMMAND_REPORT, COMMAND_ROAD,
    COMMAND_OVERLAY, COMMAND_BENCH, COMMAND_SCHEMA, COMMAND_MANUAL;

const Command *const COMMANDS[] = {
    &COMMAND_START,     &COMMAND_NEW,      &COMMAND_CHECK,
    &COMMAND_PLAN,      &COMMAND_PILOT,    &COMMAND_PREVIEW,
    &COMMAND_RENDER,    &COMMAND_SIMULATE, &COMMAND_POWER,
    &COMMAND_CALIBRATE, &COMMAND_CONTROLS, &COMMAND_DOCTOR,
    &COMMAND_RUN,       &COMMAND_SUBJECTS, &COMMAND_REPLAY,
    &COMMAND_RENAME,    &COMMAND_EXCLUDE,  &COMMAND_NOTE,
    &COMMAND_WITHDRAW,  &COMMAND_EXPORT,   &COMMAND_REPORT,
    &COMMAND_ROAD,      &COMMAND_OVERLAY,  &COMMAND_BENCH,
    &COMMAND_SCHEMA,    &COMMAND_MANUAL,   NULL,
};

static const Command *find_command(const char *name, Error *error) {
    const char *names[COUNT_OF(COMMANDS)] = {0}; // NOLINT(bugprone-sizeof-expression)
    for (size_t i = 0; COMMANDS[i]; i++) {
        if (!strcmp(COMMANDS[i]->name, name)) return COMMANDS[i];
        names[i] = COMMANDS[i]->name;
    }
    const char *meant = text_nearest_word(name, names);
    if (meant)
        error_format(error, ERROR_INPUT, "plowlab: \"%s\" is not a command. Did you mean \"%s\"?",
                     name, meant);
    else
        error_format(error, ERROR_INPUT,
                     "plowlab: \"%s\" is not a command. \"plowlab --help\" lists them.", name);
    return NULL;
}

static bool asks_for_help(const char *word) {
    return !strcmp(word, "--help") || !strcmp(word, "-h");
}

static bool print_help(const Command *command) {
    Buffer text = {0};
    if (command)
        help_add_command(&text, command);
    else
        help_add_overview(&text);
    terminal_data(text.bytes, text.length);
    buffer_release(&text);
    return true;
}

static bool run_command(const Command *command, int count, char *const *words, Error *error) {
    for (int i = 0; i < count; i++)
        if (asks_for_help(words[i])) return print_help(command);
    Arguments *arguments = arguments_parse(command, count, words, error);
    if (!arguments)
        return FAIL(error, ERROR_INPUT,
                    "plowlab %s: %s\nFor example: %s\n\"plowlab %s --help\" says more.",
                    command->name, error->message, command->example, command->name);
    bool done = command->run(arguments, error);
    arguments_destroy(arguments);
    return done;
}

static bool dispatch(int count, char *const *words, Error *error) {
    if (count == 0)
        return FAIL(error, ERROR_INPUT,
                    "Usage: plowlab COMMAND [OPTION]...\n\"plowlab --help\" lists the commands, "
                    "and \"plowlab start\" opens a window for them.");
    if (!strcmp(words[0], "--version")) {
        terminal_result("plowlab %s", PLOWLAB_VERSION);
        return true;
    }
    bool help = asks_for_help(words[0]) || !strcmp(words[0], "help");
    if (help && count == 1) return print_help(NULL);
    const Command *command = find_command(words[help], error);
    if (!command) return false;
    return help ? print_help(command) : run_command(command, count - 1, words + 1, error);
}

int commands_main(int count, char *const *words) {
    Error error = {0};
    bool done = dispatch(count, words, &error);
    if (done && (fflush(stdout) != 0 || ferror(stdout)))
        done = FAIL(&error, ERROR_FAILED, "plowlab: the output could not be written: %s.",
                    strerror(errno));
    if (done) return 0;
    if (*error.message) terminal_message("%s", error.message);
    if (*error.message && os_was_double_clicked()) os_alert(error.message);
    return error.kind == ERROR_NONE ? ERROR_FAILED : (int)error.kind;
}
