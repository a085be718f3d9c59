#include "protocol/colors.h"
#include "protocol/keys.h"
#include "protocol/schema.h"
#include "protocol/sections.h"
#include "protocol/task_options.h"

static void add_words(Buffer *out, const char *const *words) {
    for (size_t i = 0; words[i]; i++) buffer_printf(out, "%s`%s`", i ? ", " : "", words[i]);
}

static void add_range(Buffer *out, const Setting *named) {
    const char *unit = named->alias ? named->alias->unit : named->info->unit;
    buffer_printf(out, "%g to %g", setting_lowest(named), setting_highest(named));
    if (*unit) buffer_printf(out, " (%s)", unit);
}

static void add_values(Buffer *out, Arena *arena, const Setting *named) {
    const ParamInfo *info = named->info;
    switch (info->type) {
    case PARAM_SWITCH: buffer_add(out, "`true`, `false`"); break;
    case PARAM_CHOICE: add_words(out, param_choices(arena, info)); break;
    case PARAM_TEXT: buffer_add(out, "text"); break;
    case PARAM_WAVES: buffer_add(out, "`none`, a list of `{\"hz\", \"mph\"}`"); break;
    case PARAM_NUMBER:
    case PARAM_HOUR:
        if (info->choices) add_words(out, param_choices(arena, info));
        if (info->choices) buffer_add(out, ", ");
        add_range(out, named);
        break;
    case PARAM_COLOR:
        add_words(out, palette_names(PALETTE_PAINT));
        buffer_add(out, ", `#rrggbb`");
        break;
    case PARAM_FILE:
    case PARAM_LIGHTS:
        add_words(out, param_bundled_names(arena, info));
        buffer_add(out, info->type == PARAM_FILE ? ", a file" : ", a file, an object");
        break;
    }
}

static void add_parameters(Buffer *out) {
    buffer_add(
        out,
        "\n## Trial parameters\n\n"
        "These go under `trial`, in `factors`, or after `--set`. Any number may be "
        "drawn or saved. A default in\nitalics is worked out for each trial, and `\"auto\"` asks "
        "for it again.\n\n"
        "| parameter | values | default | meaning |\n|---|---|---|---|\n");
    Arena arena = {0};
    for (const char *const *name = settings_names(&arena); *name; name++) {
        Setting named;
        setting_named(&named, *name);
        const ParamInfo *info = named.info;
        buffer_printf(out, "| `%s` | ", *name);
        add_values(out, &arena, &named);
        buffer_add(out, " | ");
        if (!named.alias && info->automatic)
            buffer_printf(out, "*%s*", info->automatic);
        else if (!named.alias && *info->default_json)
            buffer_printf(out, "`%s`", info->default_json);
        buffer_printf(out, " | %s |\n", named.alias ? named.alias->sentence : info->sentence);
    }
    arena_release(&arena);
}

static void add_keys(Buffer *out) {
    buffer_add(out, "\n## Keys of a protocol\n\n"
                    "| key | values | default | meaning |\n|---|---|---|---|\n");
    for (const ProtocolKey *key = protocol_keys(); key->name; key++) {
        buffer_printf(out, "| `%s` | ", key->name);
        if (key->type == KEY_SECTION)
            buffer_add(out, "|");
        else if (key->type == KEY_SWITCH)
            buffer_printf(out, "`true`, `false` | `%s`", key->fallback != 0 ? "true" : "false");
        else if (key->fallback < key->low)
            buffer_printf(out, "%.10g to %.10g | no limit", key->low, key->high);
        else
            buffer_printf(out, "%.10g to %.10g | `%.10g`", key->low, key->high, key->fallback);
        buffer_printf(out, " | %s |\n", key->sentence);
    }
}

static void add_tasks(Buffer *out, const TaskForm *const *forms) {
    buffer_add(out, "\n## Tasks\n\n| kind | the subject | keys, with defaults | other defaults |\n"
                    "|---|---|---|---|\n");
    for (const TaskForm *const *form = forms; *form; form++) {
        buffer_printf(out, "| `%s` | %s | ", (*form)->name, (*form)->sentence);
        for (size_t i = 0; i < task_form_role_count(*form); i++)
            buffer_printf(out, "%s`%s` %s", i ? ", " : "", (*form)->roles[i].name,
                          (*form)->roles[i].key);
        buffer_add(out, " | ");
        if ((*form)->defaults) buffer_printf(out, "`%s`", (*form)->defaults);
        buffer_add(out, " |\n");
    }
    buffer_add(out, "\n| option | tasks | meaning |\n|---|---|---|\n");
    for (const TaskOption *option = task_options(); option->name; option++) {
        buffer_printf(out, "| `%s` | ", option->name);
        int listed = 0;
        for (const TaskForm *const *form = forms; *form; form++)
            if (task_form_takes(*form, option->name))
                buffer_printf(out, "%s%s", listed++ ? ", " : "", (*form)->name);
        buffer_printf(out, " | %s |\n", option->sentence);
    }
}

static void add_phrase(Buffer *out, Phrase phrase, const char *task, const char *text) {
    if (!text || !*text) return;
    buffer_printf(out, "| `%s` | %s | ", PHRASE_NAMES[phrase], task);
    for (; *text; text++)
        if (*text == '\n')
            buffer_add(out, "<br>");
        else
            buffer_add_char(out, *text);
    buffer_add(out, " |\n");
}

static void add_phrases(Buffer *out, const TaskForm *const *forms) {
    buffer_add(out, "\n## Phrases\n\nEach can be replaced under `phrases`.\n\n"
                    "| phrase | task | default |\n|---|---|---|\n");
    for (Phrase phrase = 0; phrase < PHRASE_COUNT; phrase++) {
        add_phrase(out, phrase, "", phrase_default(NULL, phrase, true));
        for (const TaskForm *const *form = forms; *form; form++)
            add_phrase(out, phrase, (*form)->name, (*form)->phrases[phrase]);
    }
}

void schema_add_markdown(Buffer *out, const TaskForm *const *forms) {
    buffer_add(out, "# Parameters and keys\n\n"
                    "`plowlab schema --format markdown` writes this page. "
                    "[protocol.md](protocol.md) shows how the\nparts fit together.\n");
    add_parameters(out);
    add_keys(out);
    add_tasks(out, forms);
    add_phrases(out, forms);
}
