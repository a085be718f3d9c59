// Factors and their levels.
#include <string.h>

#include "base/text.h"
#include "protocol/conditions/conditions.h"
#include "protocol/sections.h"
#include "protocol/settings.h"

enum { LONGEST_NAME = 64 };

// A factor's name heads a column of the export, beside these and the parameters. The list never
// grows, or a new result would refuse a protocol that used to run: the export gives a factor with
// such a name the heading factor_NAME.
static const char *const COLUMNS[] = {"subject",
                                      "session",
                                      "sitting",
                                      "protocol",
                                      "source",
                                      "phase",
                                      "block",
                                      "trial",
                                      "attempt",
                                      "track",
                                      "direction",
                                      "response",
                                      "key",
                                      "outcome",
                                      "interruption",
                                      "rt_ms",
                                      "gap_at_response_m",
                                      "looming_at_response_rad_s",
                                      "eye_contrast_at_onset",
                                      "eye_contrast_at_response",
                                      "surround_contrast_at_onset",
                                      "max_curvature_per_m",
                                      "max_grade",
                                      "lamps_clipped",
                                      "trial_seed",
                                      "elapsed_s",
                                      "frames",
                                      "dropped_frames",
                                      "onset",
                                      "duration",
                                      "response_time",
                                      "trial_type",
                                      "row_id",
                                      NULL};

bool factor_name_is_taken(const char *name) {
    return text_find_word(name, COLUMNS) >= 0;
}

bool factor_check_name(const Json *member, const char *what, Error *error) {
    const char *at = member->key;
    while ((unsigned char)*at >= ' ') at++;
    if (*member->key && !*at && text_character_count(member->key) <= LONGEST_NAME) return true;
    return JSON_FAIL(error, member, "the name of a %s must be one line of 1 to %d characters.",
                     what, LONGEST_NAME);
}

static const char *drawn_label(Arena *arena, const Setting *setting) {
    double unit = setting_converted(setting, 1);
    const Draw *draw = &setting->draw;
    if (draw->kind == DRAW_UNIFORM)
        return arena_printf(arena, "%.10g to %.10g", draw->low / unit, draw->high / unit);
    return arena_printf(arena, "%.10g to %.10g (mean %.10g)", draw->low / unit, draw->high / unit,
                        draw->middle / unit);
}

// `number` becomes the level as it was written, or NAN when it is no plain number.
static const char *level_label(Arena *arena, const Setting *setting, size_t place, double *number) {
    *number = NAN;
    if (setting->saved) return arena_printf(arena, "saved %s", setting->saved);
    if (setting->is_number && setting->draw.kind != DRAW_FIXED) return drawn_label(arena, setting);
    if (setting->source->type == JSON_OBJECT) {
        const Json *name = json_member(setting->source, "name");
        return name ? text_trimmed(arena, name->text)
                    : arena_printf(arena, "lights %zu", place + 1);
    }
    Buffer text = {0};
    Params params = {0};
    Error ignored;
    setting_apply(setting, &params);
    if (setting->is_number && json_number(setting->source, -INFINITY, INFINITY, number, &ignored))
        buffer_add_number(&text, *number);
    else
        param_add_text(&text, &params, setting->info);
    const char *label = arena_text(arena, text.length ? buffer_text(&text) : "auto");
    buffer_release(&text);
    return label;
}

typedef struct {
    const char **labels;
    Settings *settings;
} Levels;

static bool read_listed_levels(Arena *arena, Factor *factor, Levels levels, Error *error) {
    Setting named;
    if (!setting_of_member(&named, factor->source, error)) {
        Error cause = *error;
        return FAIL(error, ERROR_INPUT,
                    "%s A factor of your own names each level and says what it sets: "
                    "{\"fog\": {\"visibility_m\": 120}, ...}.",
                    cause.message);
    }
    if (!json_check_commas(factor->source, error)) return false;
    factor->name = setting_name(&named);
    factor->param = named.alias ? NULL : named.info;
    double *numbers = ARENA_NEW(arena, double, factor->level_count);
    Setting *settings = ARENA_NEW(arena, Setting, factor->level_count);
    factor->numbers = numbers;
    size_t i = 0;
    for (const Json *level = factor->source->first; level; level = level->next, i++) {
        settings[i] = named;
        if (!setting_read(&settings[i], arena, level, error)) return false;
        levels.settings[i] = (Settings){1, &settings[i]};
        levels.labels[i] = level_label(arena, &settings[i], i, &numbers[i]);
        if (isnan(numbers[i])) factor->numbers = NULL;
        for (size_t earlier = 0; earlier < i; earlier++)
            if (!strcmp(levels.labels[earlier], levels.labels[i]))
                return JSON_FAIL(error, level,
                                 "%s has the level %s twice. Remove one, or name each level in a "
                                 "factor of your own to show it more often.",
                                 factor->name, levels.labels[i]);
    }
    return true;
}

static bool read_bundles(Arena *arena, Factor *factor, Levels levels, Error *error) {
    const Json *source = factor->source;
    Setting named;
    if (setting_named(&named, source->key))
        return JSON_FAIL(error, source,
                         "%s is a parameter, so its levels are a list: [..., ...]. For named "
                         "levels give the factor a name of your own, and set %s inside each.",
                         source->key, source->key);
    if (factor_name_is_taken(source->key))
        return JSON_FAIL(error, source,
                         "the export already has a column \"%s\". Give the factor another name.",
                         source->key);
    if (!factor_check_name(source, "factor", error)) return false;
    factor->name = source->key;
    size_t i = 0;
    for (const Json *level = source->first; level; level = level->next, i++) {
        levels.labels[i] = level->key;
        if (!factor_check_name(level, "level", error) ||
            !settings_read(&levels.settings[i], arena, level, error))
            return false;
    }
    return true;
}

static bool read_factor(Arena *arena, const Json *member, Factor *factor, Error *error) {
    if (!member->count)
        return JSON_FAIL(error, member,
                         "the factor %s needs levels: a list such as [-5, 5], or named bundles. A "
                         "single value goes under \"trial\".",
                         member->key);
    if (member->count > LIMIT_LEVELS)
        return JSON_FAIL(
            error, member,
            "%s has more than the limit of %d levels. Draw it with {\"uniform\": [low, high]}.",
            member->key, LIMIT_LEVELS);
    Levels levels = {ARENA_NEW(arena, const char *, member->count),
                     ARENA_NEW(arena, Settings, member->count)};
    *factor = (Factor){.source = member,
                       .level_count = member->count,
                       .labels = levels.labels,
                       .levels = levels.settings};
    return member->type == JSON_ARRAY ? read_listed_levels(arena, factor, levels, error)
                                      : read_bundles(arena, factor, levels, error);
}

// `owners` holds the factor that sets each parameter, so that no level is silently overruled.
static bool claim_parameters(const Factor *factor, const Factor **owners, Error *error) {
    for (size_t level = 0; level < factor->level_count; level++) {
        for (size_t i = 0; i < factor->levels[level].count; i++) {
            const Setting *setting = &factor->levels[level].items[i];
            const Factor **owner = &owners[param_index(setting->info)];
            if (*owner && *owner != factor && (*owner)->source->parent != factor->source->parent)
                return JSON_FAIL(error, setting->source,
                                 "the table of conditions sets %s too. Keep it in one of them.",
                                 setting->info->name);
            if (*owner && *owner != factor)
                return JSON_FAIL(error, setting->source,
                                 "the factors %s and %s both set %s. Keep it in one of them.",
                                 (*owner)->name, factor->name, setting->info->name);
            *owner = factor;
        }
    }
    return true;
}

static bool add_factors(Protocol *protocol, const Json *object, const Factor **owners,
                        Error *error) {
    if (!object) return true;
    if (object->type != JSON_OBJECT)
        return JSON_FAIL(error, object,
                         "factors must be an object, such as {\"speed_delta_mph\": [-5, 5]}.");
    if (protocol->factor_count + object->count > LIMIT_FACTORS)
        return JSON_FAIL(error, object,
                         "%zu factors are past the limit of %d. Move some into \"trial\".",
                         protocol->factor_count + object->count, LIMIT_FACTORS);
    for (const Json *member = object->first; member; member = member->next) {
        Factor *factor = &protocol->factors[protocol->factor_count++];
        if (!read_factor(&protocol->arena, member, factor, error) ||
            !claim_parameters(factor, owners, error))
            return false;
    }
    double cells = 1;
    for (size_t i = 0; i < protocol->factor_count; i++)
        cells *= (double)protocol->factors[i].level_count;
    return cells <= LIMIT_TRIALS ||
           JSON_FAIL(error, object,
                     "crossing these factors makes %.0f conditions, past the limit of %d trials. "
                     "Drop factors or levels, or draw values with {\"uniform\": [low, high]}.",
                     cells, LIMIT_TRIALS);
}

// A column that never changes is no factor. It joins "trial", and overrides it as a level would.
static bool add_constants(Protocol *protocol, const Settings *constants,
                          const Factor *const *owners, Error *error) {
    const Settings *trial = protocol->trial;
    Setting *items = ARENA_NEW(&protocol->arena, Setting, trial->count + constants->count);
    size_t count = 0;
    for (size_t i = 0; i < trial->count; i++)
        if (!settings_find(constants, trial->items[i].info)) items[count++] = trial->items[i];
    for (size_t i = 0; i < constants->count; i++) {
        const Setting *constant = &constants->items[i];
        const Factor *owner = owners[param_index(constant->info)];
        if (owner)
            return JSON_FAIL(error, constant->source,
                             "the factor %s sets %s too. Keep it in one of them.", owner->name,
                             constant->info->name);
        items[count++] = *constant;
    }
    Settings *joined = ARENA_NEW(&protocol->arena, Settings, 1);
    *joined = (Settings){count, items};
    protocol->trial = joined;
    return true;
}

bool factors_read(Protocol *protocol, FileSet *files, Error *error) {
    const Factor *owners[PARAM_COUNT] = {0};
    Conditions table;
    return conditions_read(&table, protocol, files, error) &&
           add_factors(protocol, table.factors, owners, error) &&
           add_factors(protocol, json_member(protocol->source, "factors"), owners, error) &&
           add_constants(protocol, &table.constants, owners, error);
}

static bool is_nothing(const Setting *change) {
    return !change || (change->draw.low == 0 && change->draw.high == 0);
}

static bool has_catch_level(const Factor *factor) {
    for (size_t level = 0; level < factor->level_count; level++) {
        const Settings *settings = &factor->levels[level];
        const Setting *step = settings_find(settings, param_at(PARAM_AT(speed_delta_mph)));
        const Setting *steady = settings_find(settings, param_at(PARAM_AT(accel_mps2)));
        if ((step || steady) && is_nothing(step) && is_nothing(steady)) return true;
    }
    return false;
}

bool protocol_has_catch_trials(const Protocol *protocol) {
    for (size_t i = 0; i < protocol->factor_count; i++)
        if (has_catch_level(&protocol->factors[i])) return true;
    return protocol->catch_share > 0;
}

static bool sets(const Settings *settings, const ParamInfo *info) {
    const Setting *setting = settings_find(settings, info);
    return setting && (setting->is_number || info->type != PARAM_NUMBER);
}

bool protocol_ever_sets(const Protocol *protocol, size_t param) {
    for (size_t i = 0; i < protocol->factor_count; i++)
        for (size_t level = 0; level < protocol->factors[i].level_count; level++)
            if (sets(&protocol->factors[i].levels[level], param_at(param))) return true;
    return sets(protocol->trial, param_at(param));
}

size_t protocol_cell_count(const Protocol *protocol) {
    size_t count = 1;
    for (size_t i = 0; i < protocol->factor_count; i++) count *= protocol->factors[i].level_count;
    return count;
}

void protocol_cell_levels(const Protocol *protocol, size_t cell, uint32_t levels[LIMIT_FACTORS]) {
    memset(levels, 0, LIMIT_FACTORS * sizeof *levels);
    for (size_t i = protocol->factor_count; i-- > 0; cell /= protocol->factors[i].level_count)
        levels[i] = (uint32_t)(cell % protocol->factors[i].level_count);
}

bool factor_sets(const Factor *factor, size_t param) {
    for (size_t level = 0; level < factor->level_count; level++)
        if (settings_find(&factor->levels[level], param_at(param))) return true;
    return false;
}

const char *protocol_level_label(const Protocol *protocol, size_t factor, uint32_t level) {
    return protocol->factors[factor].labels[level];
}
