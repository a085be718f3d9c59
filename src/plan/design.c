// The cells of a design, and whether its trials can be counted and ordered as the protocol asks.
#include "plan/design.h"

#include <string.h>

#include "base/memory.h"
#include "plan/order.h"

void design_recipe(const Design *design, size_t cell, Recipe *recipe) {
    uint32_t levels[LIMIT_FACTORS];
    protocol_cell_levels(design->protocol, cell, levels);
    recipe_init(recipe, design->protocol, levels);
}

static Rotation rotation_of(const Protocol *protocol) {
    Rotation rotation = {1, 1, .key_mappings = protocol->counterbalance_keys ? 2 : 1};
    for (size_t i = 0; i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        if (factor->order == FACTOR_BETWEEN) rotation.groups *= (int)factor->level_count;
        if (factor->order == FACTOR_BLOCKED) rotation.block_kinds *= (int)factor->level_count;
    }
    rotation.block_orders = latin_square_rows(rotation.block_kinds);
    rotation.subjects = (long long)rotation.groups * rotation.block_orders * rotation.key_mappings;
    return rotation;
}

// The line of a top-level key, or of the protocol when it leaves the key out.
static const Json *place_of(const Protocol *protocol, const char *key) {
    const Json *member = json_member(protocol->source, key);
    return member ? member : protocol->source;
}

static bool init_cell(Design *design, size_t index, Error *error) {
    const Protocol *protocol = design->protocol;
    Cell *cell = &design->cells[index];
    uint32_t levels[LIMIT_FACTORS];
    protocol_cell_levels(protocol, index, levels);
    *cell = (Cell){.repetitions = protocol->repetitions, .road = -1};
    for (size_t i = 0; i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        int *place = factor->order == FACTOR_BETWEEN ? &cell->group : &cell->block_kind;
        if (factor->order != FACTOR_MIXED)
            *place = *place * (int)factor->level_count + (int)levels[i];
    }
    Recipe recipe;
    recipe_init(&recipe, protocol, levels);
    bool needs_direction = protocol->max_same_answer || protocol->adaptive;
    return recipe_direction(&recipe, &cell->direction) || !needs_direction ||
           JSON_FAIL(error, recipe.settings[PARAM_AT(speed_delta_mph)].source,
                     "this draw leaves the right answer to chance, but %s must know it. Make "
                     "speed_delta_mph a factor with a draw on each side of 0.",
                     protocol->adaptive ? "an adaptive study" : "max_same_answer");
}

// How many of the trials numbered under `end` are dealt to one of `hands` blocks.
static size_t dealt_to(size_t hand, size_t hands, size_t end) {
    return (end + hands - 1 - hand) / hands;
}

// `counts` are those of one kind of block for one group. They are dealt as plan.c deals them.
static bool check_blocks(const Design *design, const size_t counts[DIRECTION_COUNT], Error *error) {
    const Protocol *protocol = design->protocol;
    size_t hands = (size_t)(protocol->blocks / design->rotation.block_kinds);
    if (counts[0] + counts[1] + counts[2] < hands)
        return JSON_FAIL(error, place_of(protocol, "blocks"),
                         "%d blocks would leave some of them empty. Lower blocks or raise "
                         "repetitions.",
                         protocol->blocks);
    // A block differs from the one before only where the deal passes from a direction to the next.
    for (size_t edge = 0, end = 0; protocol->max_same_answer && edge <= DIRECTION_COUNT; edge++) {
        if (edge) end += counts[edge - 1];
        size_t held[DIRECTION_COUNT], start = 0, hand = end % hands;
        for (int i = 0; i < DIRECTION_COUNT; start += counts[i++])
            held[i] = dealt_to(hand, hands, start + counts[i]) - dealt_to(hand, hands, start);
        if (!order_is_possible(held, (Streak){0}, protocol->max_same_answer))
            return JSON_FAIL(error, place_of(protocol, "max_same_answer"),
                             "a block of %zu approach, %zu withdrawal and %zu catch trials cannot "
                             "be ordered with at most %d of one answer in a row. Raise "
                             "max_same_answer, or even out the directions.",
                             held[DIRECTION_APPROACH], held[DIRECTION_WITHDRAW],
                             held[DIRECTION_NONE], protocol->max_same_answer);
    }
    return true;
}

static bool check_counts(const Design *design, Error *error) {
    const Protocol *protocol = design->protocol;
    size_t kinds = (size_t)design->rotation.block_kinds, groups = (size_t)design->rotation.groups;
    size_t *counts = NEW(size_t, groups * kinds * DIRECTION_COUNT);
    for (size_t i = 0; i < design->cell_count; i++) {
        const Cell *cell = &design->cells[i];
        size_t part = (size_t)cell->group * kinds + (size_t)cell->block_kind;
        counts[part * DIRECTION_COUNT + cell->direction] += (size_t)cell->repetitions;
    }
    bool ok = true;
    for (size_t group = 0; ok && group < groups; group++) {
        const size_t *own = &counts[group * kinds * DIRECTION_COUNT];
        size_t total = 0;
        for (size_t i = 0; i < kinds * DIRECTION_COUNT; i++) total += own[i];
        if (total > LIMIT_TRIALS)
            ok = JSON_FAIL(error,
                           place_of(protocol, protocol->adaptive ? "adaptive" : "repetitions"),
                           "each subject would get %zu trials, past the limit of %d. Ask for fewer "
                           "of each condition, or drop levels.",
                           total, LIMIT_TRIALS);
        for (size_t kind = 0; ok && kind < kinds; kind++)
            ok = check_blocks(design, &own[kind * DIRECTION_COUNT], error);
    }
    free(counts);
    return ok;
}

Design *design_create(const Protocol *protocol, Assets *assets, Error *error) {
    Design *design = NEW(Design, 1);
    *design = (Design){protocol, assets, rotation_of(protocol),
                       .cell_count = protocol_cell_count(protocol)};
    design->cells = NEW(Cell, design->cell_count);
    bool ok = true;
    for (size_t i = 0; ok && i < design->cell_count; i++) ok = init_cell(design, i, error);
    if (ok && (!protocol->adaptive || design_assign_tracks(design, error)) &&
        check_counts(design, error) && design_prove(design, error))
        return design;
    design_destroy(design);
    return NULL;
}

void design_destroy(Design *design) {
    if (!design) return;
    for (size_t i = 0; i < design->road_count; i++) start_pool_release(&design->roads[i].pool);
    free(design->roads);
    free(design->cells);
    free(design);
}

const Protocol *design_protocol(const Design *design) {
    return design->protocol;
}

Assets *design_assets(const Design *design) {
    return design->assets;
}

int design_track_count(const Design *design) {
    return design->track_count;
}

bool design_start_needs(const Design *design, StartNeeds *needs) {
    if (design->road_count) *needs = design->roads[0].needs;
    return design->road_count > 0;
}

Rotation design_rotation(const Design *design) {
    return design->rotation;
}

size_t design_condition_count(const Design *design) {
    return design->cell_count;
}

static void write_label(const Protocol *protocol, Condition *condition) {
    Buffer label = {0};
    if (!protocol->factor_count) buffer_add(&label, "every trial");
    for (size_t i = 0; i < protocol->factor_count; i++)
        buffer_printf(&label, "%s%s=%s", i ? ", " : "", protocol->factors[i].name,
                      protocol_level_label(protocol, i, condition->levels[i]));
    const char *text = buffer_text(&label);
    size_t length = strnlen(text, sizeof condition->label - 1);
    while ((text[length] & 0xC0) == 0x80) length--; // never cut inside a character
    memcpy(condition->label, text, length);
    buffer_release(&label);
}

Condition design_condition(const Design *design, size_t index) {
    const Cell *cell = &design->cells[index];
    Recipe recipe;
    design_recipe(design, index, &recipe);
    Condition condition = {.track = cell->track,
                           .repetitions = cell->repetitions,
                           .typical = recipe_typical(&recipe),
                           .closest = recipe_closest(&recipe),
                           .farthest = recipe_farthest(&recipe)};
    protocol_cell_levels(design->protocol, index, condition.levels);
    write_label(design->protocol, &condition);
    if (cell->road >= 0 && design->roads[cell->road].pool.count)
        condition.typical.start_m = condition.closest.start_m = condition.farthest.start_m =
            start_pool_at(&design->roads[cell->road].pool, 0.5);
    return condition;
}

Stage design_stage(const Design *design, const Params *params) {
    Stage stage;
    Error proven;
    stage_init(&stage, design->assets, params, 0, &proven);
    return stage;
}
