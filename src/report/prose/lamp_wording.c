#include "report/prose/lamp_wording.h"

#include <math.h>
#include <string.h>

#include "protocol/colors.h"
#include "report/prose/wording.h"
#include "world/light/lamps.h"

static const char *color_name(Color color) {
    for (const char *const *name = palette_names(PALETTE_LAMP); *name; name++) {
        Color named;
        palette_find(PALETTE_LAMP, *name, &named);
        named = color_scale(named, 1 / color_luminance(named));
        if (fabs(named.r - color.r) + fabs(named.g - color.g) + fabs(named.b - color.b) < 0.01)
            return *name;
    }
    return "coloured";
}

// What follows the count: "amber flashing at 1 Hz".
static const char *kind_of(Arena *arena, const Lamp *lamp) {
    const Flash *flash = &lamp->flash;
    Buffer text = {0};
    buffer_add(&text, color_name(lamp->color));
    if (lamp->source == SOURCE_BEACON)
        buffer_printf(&text, " rotating at %s Hz", wording_brief(arena, lamp->rotate_hz, 3));
    if (flash->shape != FLASH_STEADY) {
        buffer_printf(&text, " flashing at %s Hz", wording_brief(arena, 1 / flash->period_s, 3));
        if (flash->step_count > 2) buffer_printf(&text, " in bursts of %d", flash->step_count / 2);
        if (flash->low > 0) buffer_printf(&text, " down to %.0f%%", 100 * flash->low);
    } else if (lamp->source != SOURCE_BEACON) {
        buffer_add(&text, " steady");
    }
    if (lamp->only_when_braking) buffer_add(&text, " when braking");
    return wording_keep(arena, &text);
}

static double mean_candela(const Lamp *lamp) {
    if (lamp->only_when_braking) return 0;
    return lamp->candela * flash_mean_level(&lamp->flash, 0, 0, lamp->flash.period_s);
}

const char *lamp_wording(Arena *arena, const Lights *lights) {
    const char *kinds[LIMIT_LAMPS];
    size_t counts[LIMIT_LAMPS] = {0}, kind_count = 0;
    double left_m = INFINITY, right_m = -INFINITY, candela = 0;
    bool has_beacon = false;
    for (size_t i = 0; i < lights->count; i++) {
        const Lamp *lamp = &lights->lamps[i];
        size_t kind = 0;
        kinds[kind_count] = kind_of(arena, lamp);
        while (kind < kind_count && strcmp(kinds[kind], kinds[kind_count]) != 0) kind++;
        kind_count += kind == kind_count;
        counts[kind]++;
        left_m = fmin(left_m, lamp->right_m);
        right_m = fmax(right_m, lamp->right_m);
        candela += mean_candela(lamp);
        has_beacon |= lamp->source == SOURCE_BEACON;
    }
    Buffer text = {0};
    for (size_t kind = 0; kind < kind_count; kind++) {
        wording_add_separator(&text, kind, kind_count);
        buffer_printf(&text, "%zu %s", counts[kind], kinds[kind]);
    }
    if (right_m > left_m)
        buffer_printf(&text, ", spanning %s m", wording_brief(arena, right_m - left_m, 3));
    // A beacon's mean toward the subject depends on its beam.
    if (candela > 0 && !has_beacon)
        buffer_printf(&text, ", with a mean of %s cd in all", wording_brief(arena, candela, 3));
    return wording_keep(arena, &text);
}
