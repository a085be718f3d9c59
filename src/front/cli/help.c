#include "front/cli/help.h"

#include <string.h>

#include "front/cli/commands.h"

enum { LINE_WIDTH = 80, OPTION_COLUMN = 26, SUMMARY_COLUMN = 13 };

static size_t column(const Buffer *out) {
    const char *text = buffer_text(out), *line = strrchr(text, '\n');
    return strlen(line ? line + 1 : text);
}

static void add_unbroken(Buffer *out, const char *word, size_t length, int indent) {
    size_t at = column(out);
    if (at > (size_t)indent && at + 1 + length > LINE_WIDTH)
        buffer_printf(out, "\n%*s", indent, "");
    else if (at > (size_t)indent)
        buffer_add_char(out, ' ');
    buffer_add_bytes(out, word, length);
}

// Starts at the indent, on the next line if this one is already past it.
static void add_wrapped(Buffer *out, const char *text, int indent) {
    if (indent > 0 && column(out) + 2 > (size_t)indent) buffer_add_char(out, '\n');
    buffer_printf(out, "%*s", indent - (int)column(out), "");
    while (*text) {
        size_t length = strcspn(text, " \n");
        if (length) add_unbroken(out, text, length, indent);
        text += length;
        if (*text == '\n') buffer_printf(out, "\n%*s", indent, "");
        if (*text) text++;
    }
    buffer_add_char(out, '\n');
}

void help_add_option_form(Buffer *out, const Option *option) {
    buffer_printf(out, "--%s", option->name);
    if (option->value) buffer_printf(out, " %s", option->value);
}

static void add_usage(Buffer *out, const Command *command) {
    buffer_printf(out, "Usage: plowlab %s", command->name);
    if (command->operand) buffer_printf(out, " %s", command->operand);
    Buffer form = {0};
    for (const Option *option = command->options; option && option->name; option++) {
        buffer_clear(&form);
        buffer_add(&form, option->required ? "" : "[");
        help_add_option_form(&form, option);
        buffer_printf(&form, "%s%s", option->required ? "" : "]", option->repeatable ? "..." : "");
        add_unbroken(out, form.bytes, form.length, (int)strlen("Usage: plowlab "));
    }
    buffer_release(&form);
    buffer_add(out, "\n\n");
}

void help_add_command(Buffer *out, const Command *command) {
    add_usage(out, command);
    add_wrapped(out, command->summary, 0);
    if (command->details) {
        buffer_add_char(out, '\n');
        add_wrapped(out, command->details, 0);
    }
    if (command->options) buffer_add(out, "\nOptions:\n");
    for (const Option *option = command->options; option && option->name; option++) {
        buffer_add(out, "  ");
        help_add_option_form(out, option);
        add_wrapped(out, option->help, OPTION_COLUMN);
    }
    buffer_printf(out, "\nExample:\n  %s\n", command->example);
}

void help_add_overview(Buffer *out) {
    buffer_add(out, "plowlab: " HELP_PURPOSE "\n\n"
                    "Usage: plowlab COMMAND [OPTION]...\n"
                    "       plowlab COMMAND --help\n"
                    "       plowlab --version\n\nCommands:\n");
    for (const Command *const *command = COMMANDS; *command; command++) {
        buffer_printf(out, "  %s", (*command)->name);
        add_wrapped(out, (*command)->summary, SUMMARY_COLUMN);
    }
    buffer_add(out, "\nExample:\n"
                    "  plowlab check clear-vs-fog\n"
                    "  plowlab run clear-vs-fog --subject S01\n"
                    "  plowlab export --out data\n\n");
    add_wrapped(out, "Exit codes: " HELP_EXIT_CODES, 0);
}
