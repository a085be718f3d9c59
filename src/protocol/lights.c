#include "protocol/lights.h"

#include "protocol/colors.h"

static bool refuse_member(const Json *object, const char *key, const char *reason, Error *error) {
    const Json *member = json_member(object, key);
    return !member || JSON_FAIL(error, member, "%s %s. Remove it.", key, reason);
}

static bool read_pattern(const Json *object, const Json *pattern, Flash *flash, Error *error) {
    const char *reason = "cannot go with pattern_ms, which sets the whole rhythm";
    if (!refuse_member(object, "hz", reason, error) ||
        !refuse_member(object, "duty", reason, error))
        return false;
    if (flash->shape == FLASH_SINE)
        return JSON_FAIL(error, pattern, "a sine flash takes hz, not pattern_ms.");
    if (pattern->type != JSON_ARRAY || pattern->count < 2 || pattern->count % 2 ||
        pattern->count > FLASH_STEP_LIMIT)
        return JSON_FAIL(error, pattern,
                         "pattern_ms must list pairs of times, on and then off, up to %d pairs.",
                         FLASH_STEP_LIMIT / 2);
    double period_ms = 0;
    for (const Json *step = pattern->first; step; step = step->next) {
        double step_ms = 0;
        if (!json_number(step, 0, 60000, &step_ms, error)) return false;
        flash->steps_s[flash->step_count++] = step_ms / 1000;
        period_ms += step_ms;
    }
    flash->period_s = period_ms / 1000;
    return period_ms >= 10 ||
           JSON_FAIL(error, pattern,
                     "pattern_ms adds up to %g ms, under the least of 10 ms. Its "
                     "times are milliseconds.",
                     period_ms);
}

static bool read_rate(const Json *object, Flash *flash, Error *error) {
    double hz = 1, duty = 0.5;
    const Json *rate = json_member(object, "hz");
    if (!rate) return JSON_FAIL(error, object, "a flash needs hz or pattern_ms.");
    if (!json_number(rate, 0.01, 100, &hz, error) ||
        !json_number(json_member(object, "duty"), 0, 1, &duty, error))
        return false;
    flash->period_s = 1 / hz;
    if (flash->shape == FLASH_SINE)
        return refuse_member(object, "duty", "has no meaning for a sine flash", error);
    flash->step_count = 2;
    flash->steps_s[0] = duty / hz;
    flash->steps_s[1] = (1 - duty) / hz;
    return true;
}

static bool read_flash(const Json *object, Flash *flash, Error *error) {
    static const char *const KEYS[] = {"hz", "duty", "pattern_ms", "phase", "low", "shape", NULL};
    static const char *const SHAPES[] = {"square", "sine", NULL};
    if (!object || object->type == JSON_NULL) return true;
    int shape = 0;
    if (!json_only_keys(object, KEYS, error) ||
        !json_choice(json_member(object, "shape"), SHAPES, &shape, error) ||
        !json_number(json_member(object, "phase"), 0, 1, &flash->phase, error) ||
        !json_number(json_member(object, "low"), 0, 1, &flash->low, error))
        return false;
    flash->shape = shape ? FLASH_SINE : FLASH_SQUARE;
    const Json *pattern = json_member(object, "pattern_ms");
    return pattern ? read_pattern(object, pattern, flash, error) : read_rate(object, flash, error);
}

static bool refuse_keys_of_other_sources(const Json *object, LampSource source, Error *error) {
    const char *unaimed = "has no meaning for a point source";
    if (source == SOURCE_BEACON)
        return refuse_member(object, "flash", "cannot go with a beacon, which turns instead",
                             error);
    return refuse_member(object, "rotate_hz", "is only for a beacon", error) &&
           refuse_member(object, "phase", "belongs inside flash, but for a beacon", error) &&
           (source == SOURCE_SPOT ||
            refuse_member(object, "beam_deg", "is only for a spot or a beacon", error)) &&
           (source != SOURCE_POINT || (refuse_member(object, "aim_right_deg", unaimed, error) &&
                                       refuse_member(object, "aim_up_deg", unaimed, error)));
}

static bool read_source(const Json *object, Lamp *lamp, Error *error) {
    static const char *const SOURCES[] = {"point", "spot", "directional", "beacon", NULL};
    const Json *beam = json_member(object, "beam_deg"), *turn = json_member(object, "rotate_hz");
    int source = turn ? SOURCE_BEACON : beam ? SOURCE_SPOT : SOURCE_POINT;
    if (!json_choice(json_member(object, "source"), SOURCES, &source, error)) return false;
    lamp->source = (LampSource)source;
    if (source == SOURCE_SPOT || source == SOURCE_BEACON) lamp->beam_deg = 30;
    if (source == SOURCE_BEACON) lamp->rotate_hz = 1;
    return refuse_keys_of_other_sources(object, lamp->source, error) &&
           json_number(beam, 1, 170, &lamp->beam_deg, error) &&
           json_number(turn, 0.01, 20, &lamp->rotate_hz, error) &&
           json_number(json_member(object, "phase"), 0, 1, &lamp->flash.phase, error) &&
           json_number(json_member(object, "aim_right_deg"), -180, 180, &lamp->aim_right_deg,
                       error) &&
           json_number(json_member(object, "aim_up_deg"), -90, 90, &lamp->aim_up_deg, error);
}

static bool read_place(const Json *object, Lamp *lamp, Error *error) {
    const Json *at = json_required(object, "at", error), *size = json_member(object, "size_m");
    double pair[2];
    if (!at || !json_numbers(at, 2, pair, error) ||
        !json_number(at->first, -10, 10, &lamp->right_m, error) ||
        !json_number(at->first->next, 0, 10, &lamp->up_m, error))
        return false;
    return !size || (json_numbers(size, 2, pair, error) &&
                     json_number(size->first, 0.001, 10, &lamp->width_m, error) &&
                     json_number(size->first->next, 0.001, 10, &lamp->height_m, error));
}

static bool read_lamp(const Json *object, Lamp *lamp, Error *error) {
    static const char *const KEYS[] = {
        "at",       "size_m",    "color", "candela",       "flash",      "when", "source",
        "beam_deg", "rotate_hz", "phase", "aim_right_deg", "aim_up_deg", NULL};
    static const char *const WHEN[] = {"always", "braking", NULL};
    *lamp = (Lamp){.width_m = 0.2, .height_m = 0.2, .flash.period_s = 1};
    palette_find(PALETTE_LAMP, "amber", &lamp->color);
    int when = 0;
    if (!json_only_keys(object, KEYS, error) || !read_place(object, lamp, error) ||
        !json_required(object, "candela", error) ||
        !json_number(json_member(object, "candela"), 0, 1e6, &lamp->candela, error) ||
        !palette_read(PALETTE_LAMP, json_member(object, "color"), &lamp->color, error) ||
        !json_choice(json_member(object, "when"), WHEN, &when, error) ||
        !read_source(object, lamp, error) ||
        !read_flash(json_member(object, "flash"), &lamp->flash, error))
        return false;
    if (color_luminance(lamp->color) <= 0)
        return JSON_FAIL(error, object, "a lamp cannot be black. For no light, set candela to 0.");
    lamp->color = color_scale(lamp->color, 1 / color_luminance(lamp->color));
    lamp->only_when_braking = when == 1;
    return true;
}

bool lights_from_json(const Json *object, Lights *lights, Error *error) {
    static const char *const KEYS[] = {"lamps", "name", "title", NULL};
    const char *unused;
    if (!json_only_keys(object, KEYS, error) || !json_required(object, "lamps", error) ||
        !json_text(json_member(object, "name"), &unused, error) ||
        !json_text(json_member(object, "title"), &unused, error))
        return false;
    const Json *lamps = json_member(object, "lamps");
    if (lamps->type != JSON_ARRAY)
        return JSON_FAIL(error, lamps, "lamps must be a list: [{\"at\": ...}, ...].");
    if (lamps->count > LIMIT_LAMPS)
        return JSON_FAIL(error, lamps,
                         "%zu lamps are past the limit of %d. One wide lamp makes a bar.",
                         lamps->count, LIMIT_LAMPS);
    lights->count = 0;
    for (const Json *lamp = lamps->first; lamp; lamp = lamp->next)
        if (!read_lamp(lamp, &lights->lamps[lights->count++], error)) return false;
    return true;
}

bool lights_load(FileSet *files, const char *value, Lights *lights, Error *error) {
    Arena arena = {0};
    const Json *object = NULL;
    if (*value == '{') {
        object = json_parse(&arena, "lights", value, error);
    } else {
        const SourceFile *file = file_set_open(files, FILE_LIGHTS, value, error);
        if (file) object = json_read_at_most(&arena, file, LIMIT_PROTOCOL_VALUES, error);
    }
    bool ok = object && lights_from_json(object, lights, error);
    arena_release(&arena);
    return ok;
}
