#include "front/cli/manual.h"

#include "base/paths.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

static bool write_manual(const Arguments *arguments, Error *error) {
    enum { FORMAT_MAN, FORMAT_BASH };
    int format = FORMAT_MAN;
    if (!argument_choice(arguments, "format", &format, error)) return false;
    Buffer text = {0};
    if (format == FORMAT_BASH)
        manual_add_bash_completion(&text);
    else
        manual_add_man_page(&text);
    const char *path = argument_text(arguments, "out", NULL);
    if (!path) terminal_data(text.bytes, text.length);
    bool written = !path || path_write(path, text.bytes, text.length, error);
    buffer_release(&text);
    return written;
}

const Command COMMAND_MANUAL = {
    .name = "manual",
    .summary = "Print the man page, or the completion script for bash.",
    .details = "Installing plowlab puts both in place.",
    .example = "plowlab manual | man -l -",
    .options =
        (const Option[]){
            {.name = "format", .value = "man|bash", .help = "What to print (default man)."},
            {.name = "out", .value = "FILE", .help = "Write it to this file."},
            {0}},
    .run = write_manual,
};
