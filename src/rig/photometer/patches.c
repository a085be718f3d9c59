#include "rig/photometer/patches.h"

#include "base/memory.h"

typedef struct {
    double low, high;
    const char *name;
} Scale;

static const Scale SCALES[] = {
    {0, TOP_CODE, NULL},
    {0, 1, "0 to 1"},
    {-1, 1, "-1 to 1, as in PsychoPy"},
    {0, 100, "percent"},
    {1, 256, "1 to 256, as in MATLAB"},
    {0, 1023, "10 bits"},
    {0, 4095, "12 bits"},
    {0, 65535, "16 bits"},
};
enum { PERCENT = 3 };

void patches_add(Patches *patches, Patch patch) {
    RESERVE(patches->items, patches->capacity, patches->count + 1);
    patches->items[patches->count++] = patch;
}

void patches_assume_even_steps(const Patches *patches, size_t count) {
    findings_warning(patches->findings,
                     "The file gives no codes, so its %zu readings are assumed to be in even steps "
                     "from 0 to 255.",
                     count);
}

// A ramp in even steps may stop a step short of 255, or go to 256.
static const Scale *scale_of(double low, double high) {
    const Scale *found = NULL;
    for (const Scale *scale = SCALES; scale < SCALES + COUNT_OF(SCALES); scale++) {
        double short_by = scale->high == 100 ? 0 : (scale->high - scale->low) / 16;
        bool fits = low >= scale->low && low < scale->low + (scale->high - scale->low) / 4 &&
                    high >= scale->high - short_by && high <= scale->high + (scale->high > 100);
        if (fits && (!found || (low == scale->low && high == scale->high))) found = scale;
    }
    return found;
}

bool spans_code_scale(double low, double high) {
    return scale_of(low, high) != NULL;
}

static const Scale *find_scale(const Patches *patches) {
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < patches->count; i++) {
        for (int primary = 0; primary < PRIMARY_COUNT; primary++) {
            low = fmin(low, patches->items[i].drive[primary]);
            high = fmax(high, patches->items[i].drive[primary]);
        }
    }
    const Scale *scale = scale_of(low, high);
    return patches->in_percent && high <= 100 ? &SCALES[PERCENT] : scale ? scale : SCALES;
}

bool patches_make_codes(Patches *patches, Error *error) {
    if (patches->count == 0)
        return FAIL_AT(error, patches->file, 0, "it holds no readings. Save the file again.");
    const Scale *scale = find_scale(patches);
    if (scale->name && !patches->in_percent)
        findings_message(patches->findings, "The codes are taken to be on a scale of %s.",
                         scale->name);
    for (Patch *patch = patches->items; patch < patches->items + patches->count; patch++) {
        for (double *drive = patch->drive; drive < patch->drive + PRIMARY_COUNT; drive++) {
            if (*drive < scale->low || *drive > scale->high + 1)
                return FAIL_AT(error, patches->file, patch->line,
                               "the code is %g, but must be from 0 to 255.", *drive);
            double share = isnan(*drive) ? 0 : (*drive - scale->low) / (scale->high - scale->low);
            *drive = fmin(round(share * TOP_CODE), TOP_CODE);
        }
    }
    return true;
}
