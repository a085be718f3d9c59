#include <stdlib.h>
#include <string.h>

#include "app/studies.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

static bool run(const Arguments *arguments, Error *error) {
    char *model = study_model(argument_text(arguments, "from", NULL), error);
    if (!model) return false;
    Arena arena = {0};
    const char *path = argument_operand(arguments);
    const char *written = path ? study_write_new(&arena, model, path, error) : NULL;
    if (written) terminal_message("Wrote %s. Edit it, then try `plowlab check` on it.", written);
    if (!path) terminal_data(model, strlen(model));
    free(model);
    arena_release(&arena);
    return !path || written;
}

const Command COMMAND_NEW = {
    .name = "new",
    .operand = "[FILE]",
    .summary = "Write a commented starter protocol.",
    .details = "The study is named after FILE, which is never overwritten. " SCHEMA_FILE
               " goes beside it, for your editor's completion. Without FILE the protocol is "
               "printed.",
    .example = "plowlab new my-study.json",
    .options =
        (const Option[]){
            {.name = "from", .value = "PROTOCOL", .help = "Start from this bundled study."},
            {0},
        },
    .run = run,
};
