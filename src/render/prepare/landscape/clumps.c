#include "render/prepare/landscape/clumps.h"

#include "base/memory.h"

void clumps_add(Clumps *clumps, Vec3 middle, double radius_m) {
    size_t number = clumps->count / CLUMP_SIZE;
    RESERVE(clumps->clumps, clumps->capacity, number + 1);
    Clump *clump = &clumps->clumps[number];
    if (clumps->count++ % CLUMP_SIZE == 0) *clump = (Clump){middle, 0};
    clump->radius_m =
        fmax(clump->radius_m, vec3_length(vec3_sub(middle, clump->middle)) + radius_m);
}

size_t clumps_next_seen(const Clumps *clumps, size_t index, const Sight *sight) {
    for (; index < clumps->count && index % CLUMP_SIZE == 0; index += CLUMP_SIZE) {
        const Clump *clump = &clumps->clumps[index / CLUMP_SIZE];
        if (sight_meets(sight, vec3_sub(clump->middle, sight->view->eye.at), clump->radius_m))
            break;
    }
    return index < clumps->count ? index : clumps->count;
}

void clumps_release(Clumps *clumps) {
    free(clumps->clumps);
    *clumps = (Clumps){0};
}
