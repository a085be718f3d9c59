#include "task/task.h"

#include <assert.h>
#include <string.h>

#include "task/adjust/adjust.h"
#include "task/compare/compare.h"
#include "task/contact/contact.h"
#include "task/detect/detect.h"
#include "task/drive/drive.h"
#include "task/estimate/estimate.h"
#include "task/judge/judge.h"

static const TaskForm *const FORMS[] = {
    &TASK_JUDGE.form,    &TASK_DETECT.form, &TASK_CONTACT.form, &TASK_COMPARE.form,
    &TASK_ESTIMATE.form, &TASK_ADJUST.form, &TASK_DRIVE.form,   NULL};

const TaskForm *const *task_forms(void) {
    return FORMS;
}

const TaskForm *task_form_named(const char *name) {
    const TaskForm *const *form = FORMS;
    while (*form && strcmp((*form)->name, name) != 0) form++;
    return *form;
}

const Task *task_of(const Protocol *protocol) {
    static_assert(offsetof(Task, form) == 0, "a form leads to its task");
    return (const Task *)protocol->task.form;
}

Protocol *protocol_load(FileSet *files, const char *name, Error *error) {
    return protocol_read(files, name, FORMS, error);
}

int task_answer(const Protocol *protocol, const Params *params) {
    const Task *task = task_of(protocol);
    int answer = task->right_answer ? task->right_answer(params) : 1;
    assert(answer >= 0 && answer < ANSWER_LIMIT);
    return answer;
}

bool task_answer_of_recipe(const Protocol *protocol, const Recipe *recipe, int *answer) {
    Params typical = recipe_typical(recipe);
    Params closest = recipe_closest(recipe), farthest = recipe_farthest(recipe);
    *answer = task_answer(protocol, &typical);
    return task_answer(protocol, &closest) == task_answer(protocol, &farthest);
}

Timeline task_timeline(const Protocol *protocol, const Trial *trial, double frame_s) {
    Timeline timeline = {.frame_s = frame_s};
    task_of(protocol)->lay_out(&timeline, protocol, trial);
    assert(timeline.count > 1 && timeline_part_at(&timeline, 0)->begin_s == 0);
    return timeline;
}

Params task_params_while_seen(const Protocol *protocol, const Params *params, bool with_vehicle) {
    Trial trial = {.params = *params};
    Timeline timeline = task_timeline(protocol, &trial, 0);
    trial.params.timeout_s = timeline_last_scene_s(&timeline, params->timeout_s, with_vehicle);
    return trial.params;
}

// The planner fills in the start, which nothing else decides.
void task_unsettle(const Protocol *protocol, Trial *trial) {
    Recipe recipe;
    recipe_init(&recipe, protocol, trial->levels);
    for (size_t i = 0; i < PARAM_COUNT; i++) {
        const Setting *setting = &recipe.settings[i];
        if (setting->info->automatic && !setting->is_number && !setting->saved &&
            i != PARAM_AT(start_m))
            setting_apply(setting, &trial->params);
    }
}

double actor_pause_s(const Actor *actor, const Showing *showing) {
    return showing->def.protocol->min_rt_s +
           actor->observer->delay_s * (1 + random_unit(actor->noise));
}
