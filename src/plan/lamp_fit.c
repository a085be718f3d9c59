#include "plan/lamp_fit.h"

#include "base/maths.h"
#include "base/memory.h"
#include "world/light/lamp_screen.h"

// Of a drawn hour, which moves the exposure and the horizon.
enum { HOUR_STEPS = 12 };

static void set_to_lowest(Params *params, const Recipe *recipe, size_t param) {
    const Setting *setting = &recipe->settings[param];
    if (setting->is_number) param_set_number(params, setting->info, setting->draw.low);
}

static bool lower_to_fit(const CellTable *table, size_t cell, Assets *assets, double *gain,
                         Error *error) {
    Recipe recipe;
    cell_recipe(table, cell, &recipe);
    Condition condition = cell_condition(table, cell);
    Params clearest = condition.closest;
    set_to_lowest(&clearest, &recipe, PARAM_AT(snow_mm_h));
    set_to_lowest(&clearest, &recipe, PARAM_AT(rain_mm_h));
    Params cases[] = {condition.closest, clearest, condition.farthest};
    const Setting *time = &recipe.settings[PARAM_AT(time_of_day)];
    bool hour_is_drawn = time->is_number && time->draw.low < time->draw.high;
    for (int step = 0; step <= (hour_is_drawn ? HOUR_STEPS : 0); step++) {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            if (hour_is_drawn)
                cases[i].time_of_day.hour =
                    lerp(time->draw.low, time->draw.high, (double)step / HOUR_STEPS);
            cases[i].lamp_gain = 1;
            Stage stage;
            if (!stage_init(&stage, assets, &cases[i], 0, error)) return false;
            *gain = fmin(*gain, lamps_fitting_gain(&stage));
        }
    }
    return true;
}

// The first place where "fit" is asked for, or NULL.
static const Json *asks_for_fit(const CellTable *table) {
    Recipe recipe;
    for (size_t cell = 0; cell < table->count; cell++) {
        cell_recipe(table, cell, &recipe);
        const Setting *gain = &recipe.settings[PARAM_AT(lamp_gain)];
        if (!gain->is_number) return gain->source;
    }
    return NULL;
}

bool cells_fit_lamp_gain(const CellTable *table, Assets *assets, double *gain, Error *error) {
    const Json *place = asks_for_fit(table);
    *gain = place ? 1 : NAN;
    if (!place) return true;
    for (size_t cell = 0; cell < table->count; cell++)
        if (!lower_to_fit(table, cell, assets, gain, error)) return false;
    return *gain != 0 ||
           JSON_FAIL(error, place,
                     "no lamp_gain fits, since the haze alone fills the display's range. Lower "
                     "exposure.");
}
