#include "protocol/adaptive.h"

#include "protocol/sections.h"
#include "protocol/settings.h"

bool param_is_speed_change(const ParamInfo *param) {
    return param_index(param) == PARAM_AT(speed_delta_mph) ||
           param_index(param) == PARAM_AT(accel_mps2);
}

// In a comparison, a change is an amount like any other, and keeps its sign.
bool adaptive_sets_speed_change(const Adaptive *adaptive) {
    return param_is_speed_change(adaptive->param) && !adaptive->seeks_equality;
}

bool adaptive_can_set(const ParamInfo *param) {
    return param->type == PARAM_NUMBER && param_index(param) != PARAM_AT(start_m);
}

void adaptive_set_level(const Adaptive *adaptive, Params *params, double level) {
    double change = param_number(params, adaptive->param);
    if (adaptive_sets_speed_change(adaptive) && change == 0) return;
    bool negative = adaptive_sets_speed_change(adaptive) && change < 0;
    param_set_number(params, adaptive->param, negative ? -level : level);
}

double adaptive_level_of(const Adaptive *adaptive, const Params *params) {
    double number = param_number(params, adaptive->param);
    return adaptive_sets_speed_change(adaptive) ? fabs(number) : number;
}

static bool read_parameter(Arena *arena, const Json *object, Setting *named, Error *error) {
    const Json *value = json_required(object, "parameter", error);
    if (!value) return false;
    Json member = *value;
    if (!json_label(arena, value, &member.key, error) || !setting_of_member(named, &member, error))
        return false;
    if (adaptive_can_set(named->info)) return true;
    return JSON_FAIL(error, value,
                     "%s cannot be adapted. Pick a number such as speed_delta_mph, contrast or "
                     "visibility_m.",
                     named->info->name);
}

static bool read_range(const Json *object, const Setting *named, Adaptive *adaptive, Error *error) {
    static const char *const SCALES[] = {"log", "linear", NULL};
    const Json *range = json_required(object, "range", error);
    double ends[2] = {0};
    if (!range || !json_numbers(range, 2, ends, error)) return false;
    if (adaptive_sets_speed_change(adaptive) && ends[0] <= 0)
        return JSON_FAIL(error, range,
                         "range holds sizes of the speed change, so both must be above 0. A "
                         "factor such as \"%s\": [-1, 1] gives the directions.",
                         adaptive->param->name);
    double unit = setting_converted(named, 1), low = setting_lowest(named),
           high = setting_highest(named);
    int scale = ends[0] > 0 ? 0 : 1;
    if (!json_number(range->first, low, high, &ends[0], error) ||
        !json_number(range->first->next, low, high, &ends[1], error) ||
        !json_choice(json_member(object, "scale"), SCALES, &scale, error))
        return false;
    if (ends[0] >= ends[1])
        return JSON_FAIL(error, range, "range takes [low, high], with low under high.");
    if (scale == 0 && ends[0] < 1e-6)
        return JSON_FAIL(error, range,
                         "a log scale needs a range above 0. Raise it, or set scale to linear.");
    adaptive->log_scale = scale == 0;
    adaptive->low = ends[0] * unit;
    adaptive->high = ends[1] * unit;
    double start = ends[adaptive->lower_is_easier ? 0 : 1];
    if (!json_number(json_member(object, "start"), ends[0], ends[1], &start, error)) return false;
    adaptive->start = start * unit;
    return true;
}

// One number, or a list of them.
static bool read_list(const Json *value, double low, double high, double *numbers, size_t *count,
                      Error *error) {
    if (!value) return true;
    *count = value->type == JSON_ARRAY ? value->count : 1;
    if (value->type != JSON_ARRAY) return json_number(value, low, high, numbers, error);
    if (*count < 1 || *count > ADAPTIVE_LIST_LIMIT)
        return JSON_FAIL(error, value, "%s takes 1 to %d numbers.", value->key,
                         ADAPTIVE_LIST_LIMIT);
    if (!json_check_commas(value, error)) return false;
    for (const Json *item = value->first; item; item = item->next)
        if (!json_number(item, low, high, numbers++, error)) return false;
    return true;
}

// `unit` is the size of the unit that the protocol uses, in the parameter's own.
static bool read_staircase(const Json *object, double unit, Adaptive *adaptive, Error *error) {
    double range = (adaptive->high - adaptive->low) / unit;
    double first_step = adaptive->log_scale ? 4 : range / 8;
    adaptive->down = adaptive->seeks_equality ? 1 : 3;
    adaptive->up = 1;
    adaptive->step_count = 3;
    for (int i = 0; i < 3; i++) adaptive->steps[i] = first_step / (1 << i);
    if (!json_integer(json_member(object, "down"), 1, 10, &adaptive->down, error) ||
        !json_integer(json_member(object, "up"), 1, 10, &adaptive->up, error) ||
        !read_list(json_member(object, "steps"), 1e-6, adaptive->log_scale ? 40 : range,
                   adaptive->steps, &adaptive->step_count, error))
        return false;
    for (size_t i = 0; !adaptive->log_scale && i < adaptive->step_count; i++)
        adaptive->steps[i] *= unit;
    return true;
}

static bool read_quest_plus(const Json *object, Adaptive *adaptive, Error *error) {
    return json_integer(json_member(object, "levels"), 5, ADAPTIVE_LEVEL_LIMIT, &adaptive->levels,
                        error) &&
           read_list(json_member(object, "slopes"), 0.1, 20, adaptive->slopes,
                     &adaptive->slope_count, error) &&
           json_number(json_member(object, "guess"), 0, 0.9, &adaptive->guess, error) &&
           json_number(json_member(object, "lapse"), 0, 0.09, &adaptive->lapse, error);
}

static bool refuse_keys_of_other_method(const Json *object, AdaptiveMethod method, Error *error) {
    static const char *const STAIRCASE[] = {"down", "up", "steps", NULL};
    static const char *const QUEST_PLUS[] = {"levels", "slopes", "guess", "lapse", NULL};
    bool is_staircase = method == ADAPTIVE_STAIRCASE;
    for (const char *const *key = is_staircase ? QUEST_PLUS : STAIRCASE; *key; key++)
        if (json_member(object, *key))
            return JSON_FAIL(error, json_member(object, *key),
                             "%s is only for \"method\": \"%s\". Remove it, or set that method.",
                             *key, is_staircase ? "quest+" : "staircase");
    return true;
}

static bool is_easier_when_lower(size_t param) {
    return param == PARAM_AT(gap_m) || param == PARAM_AT(plume) || param == PARAM_AT(ramp_s) ||
           param == PARAM_AT(snow_mm_h) || param == PARAM_AT(rain_mm_h);
}

static bool read_choices(const Json *object, Adaptive *adaptive, Error *error) {
    static const char *const METHODS[] = {"staircase", "quest+", NULL};
    static const char *const EASIER[] = {"higher", "lower", NULL};
    static const char *const TIMEOUTS[] = {"wrong", "guess", NULL};
    int method = adaptive->seeks_equality ? ADAPTIVE_STAIRCASE : ADAPTIVE_QUEST_PLUS;
    int timeout = adaptive->seeks_equality; // which must push the level neither way
    int easier = !adaptive->seeks_equality && is_easier_when_lower(param_index(adaptive->param));
    if (adaptive->seeks_equality && json_member(object, "easier"))
        return JSON_FAIL(error, json_member(object, "easier"),
                         "these tracks seek the point of equality, where neither way is easier. "
                         "Remove easier.");
    if (!json_choice(json_member(object, "method"), METHODS, &method, error) ||
        !json_choice(json_member(object, "easier"), EASIER, &easier, error) ||
        !json_choice(json_member(object, "timeout"), TIMEOUTS, &timeout, error))
        return false;
    adaptive->method = (AdaptiveMethod)method;
    adaptive->lower_is_easier = easier;
    adaptive->timeout_is_guess = timeout;
    return refuse_keys_of_other_method(object, adaptive->method, error) &&
           json_bool(json_member(object, "by_direction"), &adaptive->by_direction, error) &&
           json_integer(json_member(object, "trials"), 1, LIMIT_TRIALS, &adaptive->trials, error);
}

static bool check_not_set(const Adaptive *adaptive, const Settings *settings, Error *error) {
    const Setting *setting = settings_find(settings, adaptive->param);
    if (!setting || (adaptive_sets_speed_change(adaptive) && setting->draw.kind == DRAW_FIXED))
        return true;
    return JSON_FAIL(
        error, setting->source, "the adaptive tracks set %s, so %s.", adaptive->param->name,
        adaptive_sets_speed_change(adaptive) ? "give only its signs here, as in [-1, 1]"
                                             : "remove it here");
}

static bool check_no_rival(const Protocol *protocol, const Adaptive *adaptive, Error *error) {
    const Json *repetitions = json_member(protocol->source, "repetitions");
    if (repetitions)
        return JSON_FAIL(error, repetitions,
                         "an adaptive study counts trials by track. Remove repetitions, and set "
                         "\"trials\" inside adaptive.");
    for (size_t i = 0; i < protocol->factor_count; i++)
        for (size_t level = 0; level < protocol->factors[i].level_count; level++)
            if (!check_not_set(adaptive, &protocol->factors[i].levels[level], error)) return false;
    return check_not_set(adaptive, protocol->trial, error);
}

// The curve runs from never choosing the test to always, over Weber fractions of 3 to 70%.
static void expect_steep_curves(Adaptive *adaptive) {
    adaptive->guess = adaptive->lapse;
    adaptive->slope_count = 5;
    for (size_t i = 0; i < adaptive->slope_count; i++) adaptive->slopes[i] = 2 << i;
}

bool adaptive_read(Protocol *protocol, Error *error) {
    static const char *const KEYS[] = {
        "parameter",    "method",  "range", "scale", "easier", "trials",
        "by_direction", "timeout", "start", "down",  "up",     "steps",
        "levels",       "slopes",  "guess", "lapse", NULL};
    const Json *object = json_member(protocol->source, "adaptive");
    if (!object) return true;
    Setting named;
    if (!json_only_keys(object, KEYS, error) ||
        !read_parameter(&protocol->arena, object, &named, error))
        return false;
    Adaptive *adaptive = ARENA_NEW(&protocol->arena, Adaptive, 1);
    *adaptive = (Adaptive){named.info,
                           named.alias,
                           .trials = 40,
                           .levels = 41,
                           .slope_count = 1,
                           .slopes = {2},
                           .guess = protocol->task.form->guess_rate,
                           .lapse = 0.02};
    protocol->adaptive = adaptive;
    adaptive->seeks_equality = protocol->task.standard && protocol->task.of.info == named.info;
    if (adaptive->seeks_equality) expect_steep_curves(adaptive);
    double unit = setting_converted(&named, 1);
    return read_choices(object, adaptive, error) && read_range(object, &named, adaptive, error) &&
           read_staircase(object, unit, adaptive, error) &&
           read_quest_plus(object, adaptive, error) && check_no_rival(protocol, adaptive, error);
}
