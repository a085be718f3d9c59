#include "protocol/schema.h"

#include "base/paths.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"
#include "task/task.h"

static bool run(const Arguments *arguments, Error *error) {
    enum { FORMAT_JSON, FORMAT_MARKDOWN };
    int format = FORMAT_JSON;
    if (!argument_choice(arguments, "format", &format, error)) return false;
    Buffer text = {0};
    if (format == FORMAT_MARKDOWN) {
        schema_add_markdown(&text, task_forms());
        results_add_markdown(&text);
    } else if (!schema_add_json(&text, task_forms(), error)) {
        return false;
    }
    const char *path = argument_text(arguments, "out", NULL);
    if (!path) terminal_data(text.bytes, text.length);
    bool written = !path || path_write(path, text.bytes, text.length, error);
    buffer_release(&text);
    return written;
}

const Command COMMAND_SCHEMA = {
    .name = "schema",
    .summary = "Print the JSON Schema of protocols, or a list of every parameter.",
    .details = "An editor completes and checks a protocol whose \"$schema\" key names the saved "
               "schema. `plowlab new FILE` sets that up.",
    .example = "plowlab schema --out plowlab.schema.json",
    .options =
        (const Option[]){
            {.name = "format",
             .value = "json|markdown",
             .help = "The schema (default), or the reference page."},
            {.name = "out", .value = "FILE", .help = "Write it to this file."},
            {0},
        },
    .run = run,
};
