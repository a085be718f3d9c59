#include "front/cli/manual.h"

#include <string.h>

#include "base/file_set.h"
#include "front/cli/commands.h"
#include "front/cli/help.h"
#include "protocol/params.h"

// One line of roff. The empty \& keeps a leading dot or apostrophe from being a request.
static void add_roff(Buffer *out, const char *request, const char *text) {
    buffer_printf(out, "%s\\&", request);
    for (; *text; text++) {
        switch (*text) {
        case '\\': buffer_add(out, "\\e"); break;
        case '-': buffer_add(out, "\\-"); break;
        case '"': buffer_add(out, "\\(dq"); break;
        case '\'': buffer_add(out, "\\(aq"); break;
        case '\n': buffer_add(out, "\n.br\n\\&"); break;
        default: buffer_add_char(out, *text);
        }
    }
    buffer_add_char(out, '\n');
}

static void add_man_command(Buffer *out, const Command *command) {
    Buffer line = {0};
    buffer_printf(&line, "plowlab %s %s", command->name, command->operand ? command->operand : "");
    add_roff(out, ".SS ", line.bytes);
    add_roff(out, "", command->summary);
    if (command->details) add_roff(out, "", command->details);
    for (const Option *option = command->options; option && option->name; option++) {
        buffer_clear(&line);
        help_add_option_form(&line, option);
        add_roff(out, ".TP\n.B ", line.bytes);
        add_roff(out, option->required ? "Required.\n" : "", option->help);
    }
    add_roff(out, ".PP\nExample:\n.RS\n.EX\n", command->example);
    buffer_add(out, ".EE\n.RE\n");
    buffer_release(&line);
}

void manual_add_man_page(Buffer *out) {
    buffer_add(out, ".TH PLOWLAB 1 \"\" \"plowlab " PLOWLAB_VERSION "\"\n"
                    ".SH NAME\nplowlab \\- " HELP_PURPOSE "\n"
                    ".SH SYNOPSIS\n.B plowlab\n.I COMMAND\n.RI [ OPTION ]...\n"
                    ".SH COMMANDS\n");
    for (const Command *const *command = COMMANDS; *command; command++)
        add_man_command(out, *command);
    buffer_add(out, ".SH TRIAL PARAMETERS\n");
    for (size_t i = 0; i < param_count(); i++) {
        const ParamInfo *param = param_at(i);
        add_roff(out, ".TP\n.B ", param->name);
        add_roff(out, "", param->sentence);
        add_roff(out, "Default:\n", param->automatic ? param->automatic : param->default_json);
    }
    buffer_add(out,
               ".SH EXIT STATUS\n" HELP_EXIT_CODES "\n"
               ".SH FILES\n.TP\n.I results/plowlab.db\nThe results, under the working folder.\n"
               ".TP\n.I ~/.config/plowlab/rig.json\nThe calibration.\n"
               ".SH SEE ALSO\nThe manual in\n.IR share/doc/plowlab .\n");
}

static void add_value_completion(Buffer *out, const Option *option) {
    if (strchr(option->value, '|')) {
        buffer_add(out, "words='");
        for (const char *c = option->value; *c; c++) buffer_add_bytes(out, *c == '|' ? " " : c, 1);
        buffer_add(out, "'");
    } else if (!strcmp(option->name, "set")) {
        buffer_add(out, "words=$parameters; compopt -o nospace 2>/dev/null");
    } else {
        buffer_add(out, "words=");
    }
}

static void add_command_completion(Buffer *out, const Command *command) {
    buffer_printf(out, "    %s)\n        [[ $word == -* ]] && words='--help", command->name);
    for (const Option *option = command->options; option && option->name; option++)
        buffer_printf(out, " --%s", option->name);
    buffer_add(out, "'\n");
    if (command->operand && strstr(command->operand, "PROTOCOL"))
        buffer_add(out, "        [[ $word == -* ]] || words=$protocols files=yes\n");
    for (const Option *option = command->options; option && option->name; option++) {
        if (!option->value) continue;
        buffer_printf(out, "        [[ $before == --%s ]] && { files=; ", option->name);
        add_value_completion(out, option);
        buffer_add(out, "; }\n");
    }
    buffer_add(out, "        ;;\n");
}

// With no match, bash falls back on its own completion of file names.
void manual_add_bash_completion(Buffer *out) {
    Arena arena = {0};
    buffer_add(out,
               "_plowlab() {\n"
               "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}\n"
               "    local words='' files='' protocols='");
    for (const char *const *name = file_kind_bundled_names(&arena, FILE_PROTOCOL); *name; name++)
        buffer_printf(out, "%s ", *name);
    buffer_add(out, "'\n    local parameters='");
    for (size_t i = 0; i < param_count(); i++) buffer_printf(out, "%s= ", param_at(i)->name);
    buffer_add(out, "'\n    case ${COMP_WORDS[1]} in\n");
    for (const Command *const *command = COMMANDS; *command; command++)
        add_command_completion(out, *command);
    buffer_add(out, "    esac\n    ((COMP_CWORD == 1)) && files='' words='--help --version");
    for (const Command *const *command = COMMANDS; *command; command++)
        buffer_printf(out, " %s", (*command)->name);
    buffer_add(out,
               "'\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
               "    if [[ $files && ${#COMPREPLY[@]} -gt 0 ]]; then\n"
               "        compopt -o filenames 2>/dev/null\n"
               "        mapfile -t -O \"${#COMPREPLY[@]}\" COMPREPLY < <(compgen -f -- \"$word\")\n"
               "    fi\n}\ncomplete -o default -F _plowlab plowlab\n");
    arena_release(&arena);
}
