#include "task/observer.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "world/vehicle/contrast.h"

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
};

Observer observer_default(void) {
    return (Observer){.gain = 245,
                      .half_contrast = 0.15,
                      .noise = 0.14,
                      .delay_s = 0.53,
                      .lapse = 0.02,
                      .spread = 0.2};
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
    free(name);
    if (index < COUNT_OF(SETTINGS) && assignment[length] == '=')
        return set_number(observer, index, assignment + length + 1, error);

    Buffer defaults = {0};
    Observer typical = observer_default();
    observer_describe(&typical, &defaults);
    error_format(error, ERROR_INPUT, "give one of the observer's parameters as NAME=VALUE: %s.",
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
    return observer;
}

static double evidence_per_s(const Observer *observer, const Stage *stage, double time_s) {
    if (time_s < 0) return 0;
    double contrast = fabs(contrast_at_eye(stage, time_s));
    if (contrast == 0) return 0;
    TrajectoryPoint now = trajectory_at(&stage->trajectory, time_s);
    double looming = trajectory_looming_rad_s(&now, stage->vehicle->body_width_m);
    return observer->gain * contrast / (contrast + observer->half_contrast) * looming;
}

ObserverResponse observer_respond(const Observer *observer, const Stage *stage, Random *random) {
    const Params *params = &stage->params;
    double approach = 0, withdraw = 0;
    // Steps are counted from the onset, so that none straddles it.
    long first = -(long)(params->foreperiod_s / STEP_S);
    for (long step = first; (double)step * STEP_S < params->timeout_s; step++) {
        double from_s = (double)step * STEP_S;
        double evidence = evidence_per_s(observer, stage, from_s + STEP_S / 2) * STEP_S +
                          observer->noise * sqrt(STEP_S) * random_normal(random);
        approach = fmax(approach + evidence, 0);
        withdraw = fmax(withdraw - evidence, 0);
        double overshoot = fmax(approach, withdraw) - 1;
        if (overshoot < 0) continue;

        double time_s = from_s + STEP_S * (1 - overshoot / fabs(evidence)) + observer->delay_s;
        if (time_s >= params->timeout_s) break;
        bool slips = random_unit(random) < observer->lapse;
        bool says_approach = (approach > withdraw) != slips;
        return (ObserverResponse){says_approach ? DIRECTION_APPROACH : DIRECTION_WITHDRAW, time_s};
    }
    return (ObserverResponse){DIRECTION_NONE, NAN};
}
