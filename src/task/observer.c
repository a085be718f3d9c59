#include "task/observer.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "world/vehicle/contrast.h"
#include "world/weather/air.h"

static const double STEP_S = 0.02;

static const struct {
    const char *name;
    size_t offset;
    double low, high;
} SETTINGS[] = {
    {"gain", offsetof(Observer, gain), 0, 100000},
    {"half_contrast", offsetof(Observer, half_contrast), 0, 10},
    {"noise", offsetof(Observer, noise), 0, 10},
    {"delay_s", offsetof(Observer, delay_s), 0, 10},
    {"lapse", offsetof(Observer, lapse), 0, 0.5},
    {"spread", offsetof(Observer, spread), 0, 1},
    {"threshold_rad_s", offsetof(Observer, threshold_rad_s), 0, 1},
    {"exponent", offsetof(Observer, exponent), 0, 3},
    {"weber", offsetof(Observer, weber), 0, 1},
    {"bias", offsetof(Observer, bias), 0.1, 10},
    {"haze", offsetof(Observer, haze), 0, 0.9},
};

Observer observer_default(void) {
    return (Observer){.gain = 245,
                      .half_contrast = 0.15,
                      .noise = 0.14,
                      .delay_s = 0.53,
                      .lapse = 0.02,
                      .spread = 0.2,
                      .exponent = 0.85,
                      .weber = 0.12,
                      .bias = 1,
                      .haze = 0.15};
}

// Fitted to the looming rates at which the drivers of Lamble, Laakso and Summala (1999) responded.
static Observer observer_of_lamble(void) {
    Observer observer = observer_default();
    observer.gain = 4000;
    observer.delay_s = 0.375;
    observer.threshold_rad_s = 0.00112;
    return observer;
}

static bool set_preset(Observer *observer, const char *name, Error *error) {
    if (text_same_word(name, "willemsen"))
        *observer = observer_default();
    else if (text_same_word(name, "lamble"))
        *observer = observer_of_lamble();
    else
        return FAIL(error, ERROR_INPUT,
                    "the presets are willemsen, which is the default, and lamble.");
    return true;
}

static bool set_number(Observer *observer, size_t index, const char *text, Error *error) {
    double number = 0;
    if (!text_to_number(text, &number, error)) return false;
    if (number < SETTINGS[index].low || number > SETTINGS[index].high)
        return FAIL(error, ERROR_INPUT, "%s must be from %g to %g.", SETTINGS[index].name,
                    SETTINGS[index].low, SETTINGS[index].high);
    memcpy((char *)observer + SETTINGS[index].offset, &number, sizeof number);
    return true;
}

bool observer_set(Observer *observer, const char *assignment, Error *error) {
    size_t length = strcspn(assignment, "="), index = 0;
    char *name = memory_copy_text(assignment);
    name[length] = '\0';
    while (index < COUNT_OF(SETTINGS) && !text_same_word(name, SETTINGS[index].name)) index++;
    bool is_preset = text_same_word(name, "preset") && assignment[length];
    free(name);
    if (is_preset) return set_preset(observer, assignment + length + 1, error);
    if (index < COUNT_OF(SETTINGS) && assignment[length] == '=')
        return set_number(observer, index, assignment + length + 1, error);

    Buffer defaults = {0};
    Observer typical = observer_default();
    observer_describe(&typical, &defaults);
    error_format(error, ERROR_INPUT,
                 "give preset=lamble, or one of the observer's parameters as NAME=VALUE: %s.",
                 buffer_text(&defaults));
    buffer_release(&defaults);
    return false;
}

void observer_describe(const Observer *observer, Buffer *out) {
    for (size_t i = 0; i < COUNT_OF(SETTINGS); i++) {
        double number = 0;
        memcpy(&number, (const char *)observer + SETTINGS[i].offset, sizeof number);
        buffer_printf(out, "%s%s=%g", i ? ", " : "", SETTINGS[i].name, number);
    }
}

Observer observer_draw(const Observer *typical, Random *random) {
    Observer observer = *typical;
    observer.gain *= exp(typical->spread * random_normal(random));
    observer.half_contrast *= exp(typical->spread * random_normal(random));
    observer.delay_s *= exp(typical->spread * random_normal(random));
    // From a stream apart, so that a seed gives the same responses with and without a bias.
    Random aside = *random;
    aside = random_stream(random_bits(&aside), "bias");
    observer.bias *= exp(typical->spread / 2 * random_normal(&aside));
    return observer;
}

// The looming beyond what the speeds before the onset would have given.
static double surprise_rad_s(const Stage *stage, double time_s) {
    Trajectory unchanging = trajectory_unchanging(&stage->trajectory);
    TrajectoryPoint now = trajectory_at(&stage->trajectory, time_s);
    TrajectoryPoint expected = trajectory_at(&unchanging, time_s);
    double width_m = stage->vehicle->body_width_m;
    return trajectory_looming_rad_s(&now, width_m) - trajectory_looming_rad_s(&expected, width_m);
}

static double evidence_per_s(const Observer *observer, const Stage *stage, double time_s) {
    if (time_s < 0 || !params_have_vehicle(&stage->params)) return 0;
    double contrast = fabs(contrast_at_eye(stage, time_s));
    if (contrast == 0) return 0;
    double looming = surprise_rad_s(stage, time_s);
    double seen = copysign(fmax(fabs(looming) - observer->threshold_rad_s, 0), looming);
    return observer->gain * contrast / (contrast + observer->half_contrast) * seen;
}

static ObserverResponse answer(const Observer *observer, bool approaches, double time_s,
                               Random *random) {
    bool slips = random_unit(random) < observer->lapse;
    return (ObserverResponse){approaches != slips ? DIRECTION_APPROACH : DIRECTION_WITHDRAW,
                              time_s};
}

ObserverResponse observer_respond(const Observer *observer, const Stage *stage, double timeout_s,
                                  bool must_choose, Random *random) {
    const Params *params = &stage->params;
    double approach = 0, withdraw = 0, until_s = fmin(timeout_s, params->visible_s);
    // Steps are counted from the onset, so that none straddles it.
    long first = -(long)(params->foreperiod_s / STEP_S);
    for (long step = first; (double)step * STEP_S < until_s; step++) {
        double from_s = (double)step * STEP_S;
        double evidence = evidence_per_s(observer, stage, from_s + STEP_S / 2) * STEP_S +
                          observer->noise * sqrt(STEP_S) * random_normal(random);
        approach = fmax(approach + evidence, 0);
        withdraw = fmax(withdraw - evidence, 0);
        double overshoot = fmax(approach, withdraw) - 1;
        if (overshoot < 0) continue;
        double time_s = from_s + STEP_S * (1 - overshoot / fabs(evidence)) + observer->delay_s;
        if (time_s >= timeout_s) break;
        return answer(observer, approach > withdraw, time_s, random);
    }
    // Once the scene has gone there is nothing to wait for.
    if (must_choose && until_s + observer->delay_s < timeout_s)
        return answer(observer, approach > withdraw, until_s + observer->delay_s, random);
    return (ObserverResponse){DIRECTION_NONE, NAN};
}

double observer_estimate(const Observer *observer, double truth, double anchor, Random *random) {
    double size = anchor * pow(fabs(truth) / anchor, observer->exponent);
    return copysign(size, truth) * observer->bias * exp(observer->weber * random_normal(random));
}

bool observer_compare(const Observer *observer, double a, double b, Random *random) {
    double noise = observer->weber * hypot(a, b) * random_normal(random);
    bool more = a == b && noise == 0 ? random_below(random, 2) : a - b + noise > 0;
    return more != (random_unit(random) < observer->lapse);
}

double observer_haze_factor(const Observer *observer, const Stage *stage, size_t param) {
    const Params *params = &stage->params;
    double left = air_transmittance(params->gap_m, params->visibility_m) * (1 - params->plume);
    if (param == PARAM_AT(gap_m)) return 1 + (1 - left) * observer->haze; // a veil spares vehicles
    return 1 - (1 - left * (1 - params->veil)) * observer->haze;
}
