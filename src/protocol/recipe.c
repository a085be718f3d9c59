#include "protocol/recipe.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "protocol/adaptive.h"

static void lay_over(Recipe *recipe, const Settings *settings) {
    for (size_t i = 0; i < settings->count; i++)
        recipe->settings[param_index(settings->items[i].info)] = settings->items[i];
}

static void lay_adaptive_range(Recipe *recipe, const Protocol *protocol) {
    const Adaptive *adaptive = protocol->adaptive;
    Setting *setting = &recipe->settings[param_index(adaptive->param)];
    Draw range = {DRAW_FIXED, adaptive->low, adaptive->high, adaptive->start};
    if (adaptive_sets_speed_change(adaptive)) {
        if (setting->draw.middle == 0) return;
        if (setting->draw.middle < 0)
            range = (Draw){DRAW_FIXED, -range.high, -range.low, -range.middle};
    }
    *setting = (Setting){adaptive->param, .source = json_member(protocol->source, "adaptive"),
                         .is_number = true, .draw = range};
}

// Two defaults give way to what the researcher did set.
static void fit_defaults(Recipe *recipe) {
    Setting *change = &recipe->settings[PARAM_AT(speed_delta_mph)];
    if (!change->source && recipe->settings[PARAM_AT(accel_mps2)].source)
        change->draw = (Draw){DRAW_FIXED, 0, 0, 0};
    Setting *lights = &recipe->settings[PARAM_AT(lights)];
    if (!lights->source && text_same_word(recipe->settings[PARAM_AT(vehicle)].value.text, "car"))
        lights->value.text = "car";
}

void recipe_init_variant(Recipe *recipe, const Protocol *protocol, const uint32_t *levels,
                         const Settings *variant) {
    *recipe = (Recipe){.driven = protocol->task.form->drives};
    lay_over(recipe, protocol->defaults);
    lay_over(recipe, protocol->trial);
    for (size_t i = 0; i < protocol->factor_count; i++)
        lay_over(recipe, &protocol->factors[i].levels[levels[i]]);
    if (protocol->adaptive) lay_adaptive_range(recipe, protocol);
    lay_over(recipe, protocol->overrides);
    if (protocol->task.in_force) lay_over(recipe, protocol->task.in_force);
    if (variant) lay_over(recipe, variant);
    fit_defaults(recipe);
}

void recipe_init(Recipe *recipe, const Protocol *protocol, const uint32_t *levels) {
    recipe_init_variant(recipe, protocol, levels, NULL);
}

Params recipe_typical(const Recipe *recipe) {
    Params params = {.driven = recipe->driven};
    for (size_t i = 0; i < PARAM_COUNT; i++) setting_apply(&recipe->settings[i], &params);
    return params;
}

typedef enum { LOW, HIGH } End;

static const struct {
    size_t param;
    End closest, farthest;
} EXTREMES[] = {
    {PARAM_AT(gap_m), LOW, HIGH},
    {PARAM_AT(speed_delta_mph), LOW, HIGH},
    {PARAM_AT(ramp_s), LOW, LOW},
    {PARAM_AT(timeout_s), HIGH, HIGH},
    {PARAM_AT(foreperiod_s), HIGH, HIGH},
    {PARAM_AT(plow_speed_mph), HIGH, HIGH},
    {PARAM_AT(eye_height_m), LOW, LOW},
    {PARAM_AT(curvature_limit_per_m), LOW, LOW},
    {PARAM_AT(start_m), LOW, HIGH},
    {PARAM_AT(contrast), HIGH, HIGH},
    {PARAM_AT(exposure), HIGH, HIGH},
    {PARAM_AT(horizon_cd_m2), LOW, HIGH},
    {PARAM_AT(visibility_m), HIGH, LOW},
    {PARAM_AT(snow_mm_h), HIGH, HIGH},
    {PARAM_AT(rain_mm_h), HIGH, HIGH},
    {PARAM_AT(plume), HIGH, HIGH},
    {PARAM_AT(wetness), HIGH, HIGH},
    {PARAM_AT(cloud_cover), HIGH, HIGH},
    {PARAM_AT(moon), LOW, LOW},
    {PARAM_AT(accel_mps2), LOW, HIGH},
    {PARAM_AT(vehicle_width_m), HIGH, LOW},
    {PARAM_AT(lamp_gain), HIGH, LOW},
    {PARAM_AT(visible_s), HIGH, HIGH},
};

static Params extreme(const Recipe *recipe, bool closest) {
    Params params = recipe_typical(recipe);
    for (size_t i = 0; i < COUNT_OF(EXTREMES); i++) {
        const Setting *setting = &recipe->settings[EXTREMES[i].param];
        End end = closest ? EXTREMES[i].closest : EXTREMES[i].farthest;
        if (setting->is_number)
            param_set_number(&params, setting->info,
                             end == LOW ? setting->draw.low : setting->draw.high);
    }
    return params;
}

// Lamps stand out most at the hour farthest from noon.
Params recipe_closest(const Recipe *recipe) {
    Params params = extreme(recipe, true);
    const Setting *time = &recipe->settings[PARAM_AT(time_of_day)];
    if (time->is_number)
        params.time_of_day.hour =
            time->draw.low + time->draw.high < 24 ? time->draw.low : time->draw.high;
    return params;
}

Params recipe_farthest(const Recipe *recipe) {
    return extreme(recipe, false);
}

Params recipe_draw(const Recipe *recipe, uint32_t seed) {
    Params params = recipe_typical(recipe);
    for (size_t i = 0; i < PARAM_COUNT; i++) {
        const Setting *setting = &recipe->settings[i];
        if (!setting->is_number || setting->draw.kind == DRAW_FIXED) continue;
        Random random = random_stream(seed, setting->info->name);
        param_set_number(&params, setting->info, draw_sample(&setting->draw, &random));
    }
    return params;
}

void recipe_draw_variant(const Protocol *protocol, const uint32_t *levels, const Settings *variant,
                         uint32_t seed, Params *params) {
    Recipe plain, varied;
    recipe_init(&plain, protocol, levels);
    recipe_init_variant(&varied, protocol, levels, variant);
    Params drawn = recipe_draw(&varied, seed);
    for (size_t i = 0; i < PARAM_COUNT; i++) {
        const ParamInfo *info = param_at(i);
        if (settings_find(variant, info))
            memcpy((char *)params + info->offset, (const char *)&drawn + info->offset, info->size);
    }
    // A default that follows the vehicle.
    if (plain.settings[PARAM_AT(lights)].value.text != varied.settings[PARAM_AT(lights)].value.text)
        params->lights = drawn.lights;
}
