#include "app/overlay.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"
#include "world/weather/air.h"

enum { DEFAULT_FLAKES = 20000 };
static const double DEFAULT_SNOW_MM_H = 3;
// There are no lamps to leave room for, and most pictures show snow as nearly white.
static const double DEFAULT_EXPOSURE = 0.7;
// What is beneath has no depth, so a visibility veils all of it as if it stood this far off.
static const double SCENE_DISTANCE_M = 50, THICKEST_VEIL = 0.9;

#define WEATHER_NAMES                                                                              \
    "snow_mm_h, rain_mm_h, visibility_m, wind_mps, wind_from_deg, gustiness, turbulence, "         \
    "flake_blending, time_of_day, exposure, headlights, plow_speed_mph"

static bool is_weather(const char *name) {
    const ParamInfo *info = param_find(name);
    for (const ParamAlias *alias = param_aliases(); !info && alias->name; alias++)
        if (text_same_word(alias->name, name)) info = param_at(alias->param);
    const char *found = info ? strstr(" " WEATHER_NAMES ",", info->name) : NULL;
    return found && found[-1] == ' ' && found[strlen(info->name)] == ',';
}

static bool set_weather(Params *params, Arena *arena, const char *assignment, Error *error) {
    const char *equals = strchr(assignment, '=');
    if (!equals)
        return FAIL(error, ERROR_INPUT, "--set %s has no value. Write it as NAME=VALUE.",
                    assignment);
    const char *name = arena_text_part(arena, assignment, (size_t)(equals - assignment));
    if (!is_weather(name))
        return FAIL(error, ERROR_INPUT,
                    "--set %s: the overlay shows only weather, so it takes " WEATHER_NAMES ".",
                    name);
    return params_set(params, arena, name, equals + 1, error);
}

static bool read_arguments(OverlayDef *overlay, Arena *arena, const Arguments *arguments,
                           Error *error) {
    Params *params = &overlay->params;
    params->road = "straight";
    params->lights = "off";
    params->headlights = HEADLIGHTS_OFF;
    params->plow_speed_mph = params->speed_delta_mph = 0;
    params->snow_mm_h = NAN;
    params->exposure = DEFAULT_EXPOSURE;
    const char *assignment = NULL;
    for (size_t i = 0; (assignment = argument_at(arguments, "set", i)); i++)
        if (!set_weather(params, arena, assignment, error)) return false;
    if (isnan(params->snow_mm_h)) params->snow_mm_h = params->rain_mm_h > 0 ? 0 : DEFAULT_SNOW_MM_H;

    RendererDef *picture = &overlay->picture;
    picture->overlay = true;
    picture->offscreen = false;
    picture->flakes = DEFAULT_FLAKES;
    if (!isnan(params->visibility_m))
        picture->veil =
            fmin(1 - air_transmittance(SCENE_DISTANCE_M, params->visibility_m), THICKEST_VEIL);
    return argument_number(arguments, "speed-mph", 0, 100, &params->plow_speed_mph, error) &&
           argument_number(arguments, "veil", 0, THICKEST_VEIL, &picture->veil, error) &&
           argument_number(arguments, "fov", 10, 120, &picture->fov_deg, error) &&
           argument_integer(arguments, "flakes", 1, LIMIT_FLAKES, &picture->flakes, error) &&
           argument_backend(arguments, &picture->backend, error) &&
           argument_integer(arguments, "display", 0, LIMIT_DISPLAYS - 1, &overlay->display,
                            error) &&
           argument_number(arguments, "seconds", 0.01, 1e7, &overlay->seconds, error);
}

static bool run_overlay(const Arguments *arguments, Error *error) {
    OverlayDef overlay = {params_default(), renderer_def_default(), .seconds = INFINITY};
    Arena arena = {0};
    Findings findings = terminal_findings();
    bool done = read_arguments(&overlay, &arena, arguments, error) &&
                overlay_show(&overlay, &findings, error);
    arena_release(&arena);
    return done;
}

const Command COMMAND_OVERLAY = {
    .name = "overlay",
    .summary = "Let it snow over whatever is on the screen.",
    .details =
        "Clicks and keys pass through to the program beneath. It needs Windows, or X11 with a "
        "compositor, stops on Ctrl-C, and then prints its frame rate as JSON. It snows 3 "
        "mm/h unless --set says otherwise, which takes " WEATHER_NAMES ".",
    .example = "plowlab overlay --set wind_mps=6 --speed-mph 45 --veil 0.2",
    .options =
        (const Option[]){
            OPTION_SET,
            {.name = "speed-mph",
             .value = "MPH",
             .help = "The forward speed through the snow (default 0)."},
            {.name = "veil",
             .value = "SHARE",
             .help = "Haze that hides this share of the screen's contrast, up to 0.9. Setting "
                     "visibility_m gives the haze over something 50 m away."},
            {.name = "fov",
             .value = "DEG",
             .help = "The horizontal angle of the view beneath (default 40)."},
            {.name = "seconds", .value = "S", .help = "Stop after this long."},
            {.name = "flakes", .value = "N", .help = "The flakes in view (default 20000)."},
            OPTION_BACKEND,
            OPTION_DISPLAY,
            {0}},
    .run = run_overlay,
};
