#include "protocol/task_options.h"

#include <assert.h>
#include <string.h>

#include "base/text.h"
#include "protocol/adaptive.h"
#include "protocol/sections.h"

#define AT(field) offsetof(TaskOptions, field)

static const TaskOption OPTIONS[] = {
    {"of", OPTION_PARAMETER, AT(of), 0, 0, "The parameter that the subject judges."},
    {"parameter", OPTION_PARAMETER, AT(parameter), 0, 0, "The parameter that the subject sets."},
    {"range", OPTION_RANGE, AT(low), -1e6, 1e6, "The lowest and the highest answer."},
    {"step", OPTION_NUMBER, AT(step), 1e-6, 1e6,
     "How far one press of an arrow moves the answer. By default, about a hundredth of the range."},
    {"question", OPTION_TEXT, AT(question), 0, 0, "What the subject is asked."},
    {"standard", OPTION_SETTINGS, AT(standard), 0, 0,
     "The parameters that are laid over the trial's own to make the other scene."},
    {"interval_s", OPTION_NUMBER, AT(interval_s), 0.1, 60,
     "The blank between the two scenes. By default, 0.5 s."},
    {"flicker_hz", OPTION_NUMBER, AT(flicker_hz), 0.5, 120,
     "How often the vehicle alternates with what is behind it."},
    {"save_as", OPTION_TEXT, AT(save_as), 0, 0,
     "Keeps the subject's mean setting under this name, for {\"saved\": NAME}."},
    {"feedback", OPTION_SWITCH, AT(feedback), 0, 0,
     "Whether practice tells the subject the truth. It is off, since it teaches the answer."},
    {"steering", OPTION_SWITCH, AT(steering), 0, 0,
     "Whether the subject steers. Otherwise the car keeps its lane."},
    {"wheel_deg", OPTION_NUMBER, AT(wheel_deg), 10, 540,
     "How far the car's steering wheel turns at the end of an axis's travel. Give half a real "
     "wheel's range. By default, 90."},
    {"speedometer", OPTION_SWITCH, AT(speedometer), 0, 0,
     "Whether the subject sees one. By default, true."},
    {"probe", OPTION_REPEAT, AT(probe), 1, 600,
     "How often a red square appears, as {\"every_s\": a number or a draw}."},
    {0},
};

static_assert(AT(high) == AT(low) + sizeof(double), "a range is read as two doubles");

const TaskOption *task_options(void) {
    return OPTIONS;
}

static bool is_listed(const char *word, const char *const *words) {
    return words && text_find_word(word, words) >= 0;
}

bool task_form_takes(const TaskForm *form, const char *option) {
    return is_listed(option, form->options);
}

bool task_form_types(const TaskForm *form, const char *key) {
    return is_listed(key, form->typed_keys);
}

size_t task_form_role_count(const TaskForm *form) {
    size_t count = 0;
    while (count < TASK_ROLE_LIMIT && form->roles[count].name) count++;
    return count;
}

static const Json *option_given(const TaskOptions *task, const char *option) {
    bool has_options = task->source->parent && task->source->type == JSON_OBJECT;
    return has_options ? json_member(task->source, option) : NULL;
}

const Json *task_option_place(const TaskOptions *task, const char *option) {
    const Json *given = option_given(task, option);
    return given ? given : task->source;
}

static bool read_parameter_name(Arena *arena, const Json *value, Setting *named, Error *error) {
    Json member = *value;
    if (!json_label(arena, value, &member.key, error) || !setting_of_member(named, &member, error))
        return false;
    return adaptive_can_set(named->info) ||
           JSON_FAIL(error, value,
                     "%s cannot be %s, which is no amount. Pick a number such as gap_m, "
                     "own_speed_kmh or contrast.",
                     value->key, named->info->name);
}

static bool read_range(const Json *value, const TaskOption *option, double *ends, Error *error) {
    return json_numbers(value, 2, ends, error) &&
           json_number(value->first, option->low, option->high, &ends[0], error) &&
           json_number(value->first->next, option->low, option->high, &ends[1], error) &&
           (ends[0] < ends[1] ||
            JSON_FAIL(error, value, "range takes [low, high], with low under high."));
}

static bool read_text(Arena *arena, const Json *value, const char **text, Error *error) {
    if (!prose_read(arena, value, text, error)) return false;
    *text = text_trimmed(arena, *text);
    return **text || JSON_FAIL(error, value, "%s is empty. Write it, or remove it.", value->key);
}

static bool read_repeat(Arena *arena, const Json *value, const TaskOption *option,
                        const Draw **field, Error *error) {
    static const char *const KEYS[] = {"every_s", NULL};
    Draw *every_s = ARENA_NEW(arena, Draw, 1);
    *field = every_s;
    return json_only_keys(value, KEYS, error) && json_required(value, "every_s", error) &&
           draw_read(json_member(value, "every_s"), option->low, option->high, every_s, error);
}

static bool read_option(Protocol *protocol, const TaskOption *option, const Json *value,
                        Error *error) {
    Arena *arena = &protocol->arena;
    void *field = (char *)&protocol->task + option->offset;
    switch (option->type) {
    case OPTION_NUMBER: return json_number(value, option->low, option->high, field, error);
    case OPTION_SWITCH: return json_bool(value, field, error);
    case OPTION_TEXT: return read_text(arena, value, field, error);
    case OPTION_PARAMETER: return read_parameter_name(arena, value, field, error);
    case OPTION_RANGE: return read_range(value, option, field, error);
    case OPTION_REPEAT: return read_repeat(arena, value, option, field, error);
    case OPTION_SETTINGS: break;
    }
    Settings *settings = ARENA_NEW(arena, Settings, 1);
    *(const Settings **)field = settings;
    return settings_read(settings, arena, value, error);
}

static bool refuse_option(Protocol *protocol, const Json *member, Error *error) {
    const TaskForm *form = protocol->task.form;
    const char **known =
        ARENA_NEW(&protocol->arena, const char *, sizeof OPTIONS / sizeof *OPTIONS + 1);
    const char *taken = "";
    bool exists = false;
    size_t count = 0;
    for (const TaskOption *option = OPTIONS; option->name; option++) {
        exists |= text_same_word(option->name, member->key);
        if (!task_form_takes(form, option->name)) continue;
        taken = arena_printf(&protocol->arena, "%s%s%s", taken, count ? ", " : "", option->name);
        known[count++] = option->name;
    }
    if (exists)
        return JSON_FAIL(error, member, "the task %s does not use \"%s\". Remove it. %s%s.",
                         form->name, member->key, count ? "Its options are " : "It has no options",
                         taken);
    known[count] = "kind";
    json_report_unknown_key(member, arena_printf(&protocol->arena, "an option of %s", form->name),
                            known, error);
    return false;
}

static bool read_options(Protocol *protocol, Error *error) {
    const TaskOptions *task = &protocol->task;
    const Json *first = option_given(task, "kind") ? task->source->first : NULL;
    for (const Json *member = first; member; member = member->next)
        if (!text_same_word(member->key, "kind") && !task_form_takes(task->form, member->key))
            return refuse_option(protocol, member, error);
    for (const TaskOption *option = OPTIONS; option->name; option++) {
        const Json *value = option_given(task, option->name);
        if (value && !read_option(protocol, option, value, error)) return false;
        if (!value && is_listed(option->name, task->form->required_options))
            return JSON_FAIL(error, task->source,
                             "the task %s needs \"%s\", as in \"task\": {\"kind\": \"%s\", \"%s\": "
                             "...}. %s",
                             task->form->name, option->name, task->form->name, option->name,
                             option->sentence);
    }
    return true;
}

static bool read_kind(Protocol *protocol, const TaskForm *const *forms, Error *error) {
    const Json *value = json_member(protocol->source, "task"), *kind = value;
    if (value && value->type == JSON_OBJECT && !(kind = json_required(value, "kind", error)))
        return false;
    size_t count = 0;
    while (forms[count]) count++;
    const char **names = ARENA_NEW(&protocol->arena, const char *, count + 1);
    for (size_t i = 0; i < count; i++) names[i] = forms[i]->name;
    int place = 0;
    if (!json_choice(kind, names, &place, error)) return false;
    protocol->task = (TaskOptions){forms[place], value ? value : protocol->source,
                                   .feedback = forms[place]->gives_feedback};
    return true;
}

bool task_read(Protocol *protocol, const TaskForm *const *forms, Error *error) {
    if (!read_kind(protocol, forms, error) || !read_options(protocol, error)) return false;
    const TaskForm *form = protocol->task.form;
    for (const Json *member = protocol->source->first; member; member = member->next)
        if (is_listed(member->key, form->unused_keys))
            return JSON_FAIL(error, member, "the task %s does not use \"%s\". Remove it.",
                             form->name, member->key);
    return true;
}
