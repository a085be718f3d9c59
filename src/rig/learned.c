#include "rig/learned.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "rig/json_names.h"
#include "task/task.h"

enum { HIGHEST_INDEX = 255 }; // SDL counts a device's controls in a byte
// A press counts this far into its travel: soon, but past the weight of a resting foot.
static const double PRESS_AT = 0.25;
static const double LEAST_TRAVEL = 0.1;

const LearnedControl *learned_find(const LearnedControls *learned, const char *role) {
    for (size_t i = 0; i < learned->count; i++)
        if (!strcmp(learned->controls[i].role, role)) return &learned->controls[i];
    return NULL;
}

void learned_forget(LearnedControls *learned, const char *role) {
    size_t kept = 0;
    for (size_t i = 0; i < learned->count; i++)
        if (strcmp(learned->controls[i].role, role) != 0)
            learned->controls[kept++] = learned->controls[i];
    learned->count = kept;
}

void learned_set(LearnedControls *learned, const LearnedControl *control) {
    learned_forget(learned, control->role);
    assert(learned->count < LEARNED_LIMIT);
    learned->controls[learned->count++] = *control;
}

bool learned_are_one(const LearnedControl *a, const LearnedControl *b) {
    const InputBinding *x = &a->binding, *y = &b->binding;
    return x->kind == y->kind && x->index == y->index && x->device.twin == y->device.twin &&
           !strcmp(x->device.name, y->device.name) && (x->full > x->rest) == (y->full > y->rest);
}

InputBinding learned_binding(const LearnedControl *control) {
    InputBinding binding = control->binding;
    binding.threshold = binding.rest + PRESS_AT * (binding.full - binding.rest);
    binding.label = *control->label ? control->label : NULL;
    return binding;
}

void learned_describe(Buffer *out, const LearnedControl *control) {
    const InputBinding *binding = &control->binding;
    if (*control->label) buffer_printf(out, "%s, ", control->label);
    if (binding->kind == BIND_BUTTON)
        buffer_printf(out, "button %d", binding->index);
    else
        buffer_printf(out, "axis %d from %.2f to %.2f", binding->index, binding->rest,
                      binding->full);
    buffer_printf(out, " on \"%s\"", binding->device.name);
    if (binding->device.twin) buffer_printf(out, " number %d", binding->device.twin + 1);
}

static bool read_control(LearnedControl *control, const Json *object, Error *error) {
    static const char *const KEYS[] = {"device", "twin", "button", "axis",
                                       "rest",   "full", "label",  NULL};
    InputBinding *binding = &control->binding;
    if (!json_only_keys(object, KEYS, error) || !json_required(object, "device", error))
        return false;
    const Json *button = json_member(object, "button"), *axis = json_member(object, "axis");
    binding->kind = button ? BIND_BUTTON : BIND_AXIS;
    if (!json_name_into(json_member(object, "device"), binding->device.name, DEVICE_NAME_SIZE,
                        error) ||
        !json_name_into(json_member(object, "label"), control->label, sizeof control->label,
                        error) ||
        !json_integer(json_member(object, "twin"), 0, HIGHEST_INDEX, &binding->device.twin,
                      error) ||
        !json_integer(button ? button : axis, 0, HIGHEST_INDEX, &binding->index, error) ||
        !json_number(json_member(object, "rest"), -1, 1, &binding->rest, error) ||
        !json_number(json_member(object, "full"), -1, 1, &binding->full, error))
        return false;
    bool whole = button ? !axis : axis && fabs(binding->full - binding->rest) >= LEAST_TRAVEL;
    return (whole && *binding->device.name) ||
           JSON_FAIL(
               error, object,
               "the control for %s needs a \"device\", and either a \"button\" or an \"axis\" "
               "whose \"rest\" and \"full\" differ. Mend it, or delete it and run `plowlab "
               "controls`.",
               object->key);
}

static bool read_role(LearnedControl *control, const Json *member, Error *error) {
    const char *roles[LEARNED_LIMIT + 1] = {0};
    size_t count = 0;
    for (const TaskForm *const *form = task_forms(); *form; form++)
        for (size_t i = 0; i < task_form_role_count(*form); i++) {
            assert(count < LEARNED_LIMIT);
            roles[count++] = (*form)->roles[i].name;
        }
    int role = text_find_word(member->key, roles);
    if (role < 0) json_report_unknown_key(member, "a task's control", roles, error);
    return role >= 0 && snprintf(control->role, sizeof control->role, "%s", roles[role]) > 0;
}

bool learned_read(LearnedControls *learned, const Json *object, Error *error) {
    if (!object) return true;
    if (object->type != JSON_OBJECT)
        return JSON_FAIL(error, object, "%s must be an object, with a member for each control.",
                         object->key);
    for (const Json *member = object->first; member; member = member->next) {
        LearnedControl control = {0};
        if (!read_role(&control, member, error) || !read_control(&control, member, error))
            return false;
        learned_set(learned, &control);
    }
    return true;
}

void learned_add_json(Buffer *out, const LearnedControls *learned) {
    buffer_add_char(out, '{');
    for (size_t i = 0; i < learned->count; i++) {
        const LearnedControl *control = &learned->controls[i];
        const InputBinding *binding = &control->binding;
        buffer_printf(out, "%s\n    \"%s\": {\"device\": ", i ? "," : "", control->role);
        buffer_add_json_text(out, binding->device.name);
        if (binding->device.twin) buffer_printf(out, ", \"twin\": %d", binding->device.twin);
        if (binding->kind == BIND_BUTTON)
            buffer_printf(out, ", \"button\": %d", binding->index);
        else
            buffer_printf(out, ", \"axis\": %d, \"rest\": %.4f, \"full\": %.4f", binding->index,
                          binding->rest, binding->full);
        buffer_add(out, ", \"label\": ");
        buffer_add_json_text(out, control->label);
        buffer_add_char(out, '}');
    }
    buffer_add(out, "\n  }");
}
