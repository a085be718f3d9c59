#include "rig/photometer/ramps.h"

#include "base/memory.h"

// A ramp in steps of 16 may lack an end by this many codes, which are then extrapolated.
enum { LONGEST_SHORTFALL = 16, MIXED = -1 };

typedef struct {
    Vec3 sum;
    int count;
    const Patch *dimmest, *brightest;
} Repeats;

typedef struct {
    Repeats at[RAMP_COUNT][TOP_CODE + 1]; // black is grey's
    double brightest_cd_m2;
} Sorted;

static int ramp_of(const Patch *patch, int *code) {
    const double *drive = patch->drive;
    *code = (int)fmax(drive[0], fmax(drive[1], drive[2]));
    if (drive[0] == drive[1] && drive[1] == drive[2]) return GREY;
    for (int primary = 0; primary < PRIMARY_COUNT; primary++)
        if (drive[primary] == drive[0] + drive[1] + drive[2]) return primary;
    return MIXED;
}

static bool sort_patches(Sorted *sorted, const Patches *patches, Error *error) {
    const double METER_NOISE_CD_M2 = 0.05; // by which a black may read below nothing
    size_t mixed = 0, repeated = 0;
    for (const Patch *patch = patches->items; patch < patches->items + patches->count; patch++) {
        double cd_m2 = patch->light.y;
        if (!(cd_m2 >= -METER_NOISE_CD_M2 && cd_m2 <= 1e5))
            return FAIL_AT(error, patches->file, patch->line,
                           "a reading is %g, but must be a luminance from 0 to 100000 cd/m2.",
                           cd_m2);
        int code = 0, ramp = ramp_of(patch, &code);
        mixed += ramp == MIXED;
        if (ramp == MIXED) continue;
        Repeats *repeats = &sorted->at[ramp][code];
        repeated += repeats->count > 0 && code > 0;
        if (!repeats->count || cd_m2 < repeats->dimmest->light.y) repeats->dimmest = patch;
        if (!repeats->count || cd_m2 > repeats->brightest->light.y) repeats->brightest = patch;
        repeats->sum = vec3_add(repeats->sum, patch->light);
        repeats->count++;
        sorted->brightest_cd_m2 = fmax(sorted->brightest_cd_m2, cd_m2);
    }
    if (repeated) findings_message(patches->findings, "Repeated readings are averaged.");
    if (mixed)
        findings_message(patches->findings, "Patches of mixed colours are not used: %zu.", mixed);
    return true;
}

static Vec3 mean_of(const Repeats *repeats) {
    return repeats->count ? vec3_scale(repeats->sum, 1.0 / repeats->count) : (Vec3){NAN, NAN, NAN};
}

// A display that is warming up drifts by several percent. More than this is a slip.
static bool check_repeats(const Sorted *sorted, const Repeats *repeats, const char *name, int code,
                          const char *file, Error *error) {
    const Patch *low = repeats->dimmest, *high = repeats->brightest;
    if (high->light.y - low->light.y <= 0.2 * high->light.y + 0.005 * sorted->brightest_cd_m2)
        return true;
    double mean = mean_of(repeats).y;
    const Patch *odd = mean - low->light.y > 1.001 * (high->light.y - mean) ? low : high;
    const Patch *other = odd == low ? high : low;
    return FAIL_AT(error, file, odd->line,
                   "%s at code %d reads %g cd/m2 here and %g on line %d. Repeats must agree: "
                   "correct or remove one, or add a column that says which colour each is.",
                   code ? name : "black", code, odd->light.y, other->light.y, other->line);
}

static bool fill_ramp(Ramp *ramp, const Sorted *sorted, int index, const char *file, Error *error) {
    ramp->name = index == GREY ? "grey" : PRIMARY_NAMES[index];
    for (int code = 0; code <= TOP_CODE; code++) {
        const Repeats *repeats = &sorted->at[code ? index : GREY][code];
        if (repeats->count && !check_repeats(sorted, repeats, ramp->name, code, file, error))
            return false;
        if (repeats->count)
            ramp->points[ramp->count++] =
                (RampPoint){code, fmax(mean_of(repeats).y, 0), repeats->brightest->line};
        else if (code == 0)
            ramp->points[ramp->count++] = (RampPoint){0, NAN, 0};
    }
    return true;
}

static double typical_share(int code) {
    return pow((double)code / TOP_CODE, TYPICAL_GAMMA);
}

static void assume_black(Ramps *ramps, Findings *findings) {
    double black_cd_m2 = NAN;
    for (const Ramp *ramp = ramps->ramps; ramp < ramps->ramps + RAMP_COUNT; ramp++) {
        const RampPoint *low = &ramp->points[1], *high = &ramp->points[ramp->count - 1];
        if (ramp->count < 3 || low->code > LONGEST_SHORTFALL) continue;
        double own_cd_m2 = high->cd_m2 * typical_share(low->code) / typical_share(high->code);
        black_cd_m2 = fmin(black_cd_m2, fmax(low->cd_m2 - own_cd_m2, 0));
    }
    for (int i = 0; i < RAMP_COUNT; i++) ramps->ramps[i].points->cd_m2 = black_cd_m2;
    if (!isnan(black_cd_m2))
        findings_warning(findings, "Code 0 was not measured, so black is assumed to be %.3g cd/m2.",
                         black_cd_m2);
}

// By the power law through the last reading and one halfway up.
static void assume_top(Ramp *ramp, Findings *findings) {
    const RampPoint *last = &ramp->points[ramp->count - 1],
                    *middle = &ramp->points[ramp->count / 2];
    double black_cd_m2 = ramp->points->cd_m2;
    if (last->code == TOP_CODE || last->code < TOP_CODE - LONGEST_SHORTFALL || ramp->count < 4)
        return;
    double gamma = log((middle->cd_m2 - black_cd_m2) / (last->cd_m2 - black_cd_m2)) /
                   log((double)middle->code / last->code);
    double top_cd_m2 =
        black_cd_m2 + (last->cd_m2 - black_cd_m2) * pow((double)TOP_CODE / last->code, gamma);
    if (!isfinite(top_cd_m2)) return;
    findings_warning(findings, "The %s stops at code %d, so at 255 it is assumed to be %.4g cd/m2.",
                     ramp->name, last->code, top_cd_m2);
    ramp->points[ramp->count++] = (RampPoint){TOP_CODE, top_cd_m2, last->line};
}

bool ramps_gather(Ramps *ramps, const Patches *patches, Error *error) {
    Sorted *sorted = NEW(Sorted, 1);
    *ramps = (Ramps){0};
    bool ok = sort_patches(sorted, patches, error);
    for (int i = 0; ok && i < RAMP_COUNT; i++)
        ok = fill_ramp(&ramps->ramps[i], sorted, i, patches->file, error);
    if (ok && !sorted->at[GREY][0].count) assume_black(ramps, patches->findings);
    for (int i = 0; ok && i < RAMP_COUNT; i++) assume_top(&ramps->ramps[i], patches->findings);
    ramps->black = mean_of(&sorted->at[GREY][0]);
    for (int i = 0; i < PRIMARY_COUNT; i++) ramps->tops[i] = mean_of(&sorted->at[i][TOP_CODE]);
    free(sorted);
    return ok;
}

const RampPoint *ramp_top(const Ramp *ramp) {
    const RampPoint *last = &ramp->points[ramp->count - 1];
    return last->code == TOP_CODE ? last : NULL;
}
