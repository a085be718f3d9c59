// Parameters that the protocol sets, but that change nothing in any condition that has them.
#include <string.h>

#include "base/memory.h"
#include "protocol/recipe.h"
#include "review/flash/safety.h"
#include "review/review.h"

typedef struct {
    Params asked; // with automatic values still unset
    Stage stage;
    double clearest_cloud_cover;
} Case;

static bool takes_no_paint(const Case *it) {
    return !vehicle_takes_paint(it->stage.vehicle);
}

static bool has_no_vehicle(const Case *it) {
    return !params_have_vehicle(&it->asked);
}

static bool has_own_contrast(const Case *it) {
    return isnan(it->asked.contrast);
}

static bool is_bare(const Case *it) {
    return road_is_bare(it->stage.road);
}

static bool is_flat(const Case *it) {
    return !it->stage.terrain_map;
}

static bool has_no_plume(const Case *it) {
    return it->asked.plume == 0;
}

static bool is_calm(const Case *it) {
    return it->asked.wind_mps == 0;
}

static bool has_empty_air(const Case *it) {
    const Params *asked = &it->asked;
    return asked->snow_mm_h + asked->rain_mm_h + asked->plume == 0 && is_calm(it) &&
           !it->stage.wind_field;
}

static bool is_daylight(const Case *it) {
    return !it->stage.sky.is_dark;
}

static bool is_overcast(const Case *it) {
    return it->clearest_cloud_cover == 1;
}

static bool has_no_headlights(const Case *it) {
    return it->stage.params.headlights == HEADLIGHTS_OFF;
}

static bool is_steady(const Case *it) {
    return !flash_safety_needs_notice(it->stage.lights);
}

static bool has_no_lamps(const Case *it) {
    return it->stage.lights->count == 0;
}

static bool is_not_driven(const Case *it) {
    return !it->asked.driven;
}

static const char BARE[] = "on a bare road such as straight. Use another road";
static const char FLAT[] = "without terrain. Use a terrain, on a road that is not bare";
static const char NONE[] = "while vehicle is none. Name a vehicle";
static const char CALM[] = "without wind. Set wind_mps";
static const char EMPTY[] = "while nothing is in the air. Set snow_mm_h, rain_mm_h or plume";

static const struct {
    size_t param;
    bool (*is_idle)(const Case *it);
    const char *cause_and_fix;
} RULES[] = {
    {PARAM_AT(paint), takes_no_paint,
     "on this vehicle. List its \"painted\" materials in a JSON file for it"},
    {PARAM_AT(vehicle_width_m), has_no_vehicle, NONE},
    {PARAM_AT(accel_mps2), has_no_vehicle, NONE},
    {PARAM_AT(speed_waves), has_no_vehicle, NONE},
    {PARAM_AT(contrast), has_no_vehicle, NONE},
    {PARAM_AT(plume), has_no_vehicle, NONE},
    {PARAM_AT(polarity), has_own_contrast, "while contrast is the paint's own. Set contrast"},
    {PARAM_AT(terrain), is_bare, BARE},
    {PARAM_AT(roadside_detail), is_bare, BARE},
    {PARAM_AT(terrain_relief_m), is_flat, FLAT},
    {PARAM_AT(terrain_size_m), is_flat, FLAT},
    {PARAM_AT(plume_reacts), has_no_plume, "without a plume. Set plume"},
    {PARAM_AT(wind_from_deg), is_calm, CALM},
    {PARAM_AT(gustiness), is_calm, CALM},
    {PARAM_AT(turbulence), has_empty_air, EMPTY},
    {PARAM_AT(flake_blending), has_empty_air, EMPTY},
    {PARAM_AT(street_lamps), is_daylight, "but the poles by day. Set time_of_day to night"},
    {PARAM_AT(moon), is_overcast, "under full cloud. Lower cloud_cover"},
    {PARAM_AT(reflective_tape), has_no_headlights, "without headlights. Set headlights"},
    {PARAM_AT(friction), is_not_driven, "unless the subject drives. Use the task drive"},
    {PARAM_AT(lamp_gain), has_no_lamps, "without lamps. Set lights"},
    {PARAM_AT(flash_phase), is_steady, "while no lamp flashes. Use flashing lights"},
};

// Spelling out a default, as the pilot's printed settings do, asks for nothing.
static bool differs_from_default(const Setting *setting, const Setting *fallback) {
    if (!setting->source) return false;
    if (setting->is_number)
        return setting->draw.low != fallback->draw.low || setting->draw.high != fallback->draw.high;
    if (setting->info->type == PARAM_NUMBER) return fallback->is_number; // it was given as a word
    if (setting->info->type == PARAM_SWITCH) return setting->value.on != fallback->value.on;
    if (setting->info->type == PARAM_CHOICE) return setting->value.choice != fallback->value.choice;
    return strcmp(setting->value.text, fallback->value.text) != 0;
}

void review_idle_parameters(const Design *design, Findings *findings) {
    const Protocol *protocol = design_protocol(design);
    const Json *asked_at[COUNT_OF(RULES)] = {0};
    bool used[COUNT_OF(RULES)] = {0};
    for (size_t index = 0; index < design_condition_count(design); index++) {
        Condition condition = design_condition(design, index);
        Recipe recipe;
        recipe_init(&recipe, protocol, condition.levels);
        Case it = {condition.closest, design_stage(design, &condition.closest),
                   recipe.settings[PARAM_AT(cloud_cover)].draw.low};
        for (size_t i = 0; i < COUNT_OF(RULES); i++) {
            const Setting *setting = &recipe.settings[RULES[i].param];
            if (!differs_from_default(setting, &protocol->defaults->items[RULES[i].param]))
                continue;
            if (!asked_at[i]) asked_at[i] = setting->source;
            used[i] |= !RULES[i].is_idle(&it);
        }
    }
    for (size_t i = 0; i < COUNT_OF(RULES); i++) {
        if (!asked_at[i] || used[i]) continue;
        Buffer advice = {0};
        buffer_printf(&advice, "%s changes nothing %s, or remove it.",
                      param_at(RULES[i].param)->name, RULES[i].cause_and_fix);
        review_warn_at(findings, protocol, asked_at[i], buffer_text(&advice));
        buffer_release(&advice);
    }
}
