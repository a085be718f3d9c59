// Whether a design's trials can be counted and ordered as the protocol asks.
#include "plan/design.h"

#include <assert.h>

#include "base/memory.h"
#include "plan/cell_tracks.h"
#include "plan/lamp_fit.h"
#include "plan/order.h"
#include "plan/proof.h"

struct Design {
    const Protocol *protocol;
    Assets *assets;
    Rotation rotation;
    double fitted_lamp_gain;
    CellTable table;
    StartPlaces starts;
};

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

// How many of the trials numbered under `end` are dealt to one of `hands` blocks.
static size_t dealt_to(size_t hand, size_t hands, size_t end) {
    return (end + hands - 1 - hand) / hands;
}

static bool refuse_block(const Protocol *protocol, const size_t held[ANSWER_LIMIT], Error *error) {
    const char *const *names = task_of(protocol)->answer_names;
    Buffer trials = {0};
    for (int answer = ANSWER_CATCH + 1; answer < ANSWER_LIMIT && names[answer]; answer++)
        buffer_printf(&trials, "%s%zu %s", trials.length ? ", " : "", held[answer], names[answer]);
    (void)JSON_FAIL(error, place_of(protocol, "max_same_answer"),
                    "a block of %s and %zu catch trials cannot be ordered with at most %d of one "
                    "answer in a row. Raise max_same_answer, or even out the directions.",
                    buffer_text(&trials), held[ANSWER_CATCH], protocol->max_same_answer);
    buffer_release(&trials);
    return false;
}

// `counts` are those of one kind of block for one group. They are dealt as plan.c deals them.
static bool check_blocks(const Design *design, const size_t counts[ANSWER_LIMIT], Error *error) {
    const Protocol *protocol = design->protocol;
    size_t hands = (size_t)(protocol->blocks / design->rotation.block_kinds);
    if (counts[0] + counts[1] + counts[2] < hands)
        return JSON_FAIL(error, place_of(protocol, "blocks"),
                         "%d blocks would leave some of them empty. Lower blocks or raise "
                         "repetitions.",
                         protocol->blocks);
    // A block differs from the one before only where the deal passes from an answer to the next.
    for (size_t edge = 0, end = 0; protocol->max_same_answer && edge <= ANSWER_LIMIT; edge++) {
        if (edge) end += counts[edge - 1];
        size_t held[ANSWER_LIMIT], start = 0, hand = end % hands;
        for (int i = 0; i < ANSWER_LIMIT; start += counts[i++])
            held[i] = dealt_to(hand, hands, start + counts[i]) - dealt_to(hand, hands, start);
        if (!order_is_possible(held, (AnswerRun){0}, protocol->max_same_answer))
            return refuse_block(protocol, held, error);
    }
    return true;
}

static bool check_counts(const Design *design, Error *error) {
    const Protocol *protocol = design->protocol;
    size_t kinds = (size_t)design->rotation.block_kinds, groups = (size_t)design->rotation.groups;
    size_t *counts = NEW(size_t, groups * kinds * ANSWER_LIMIT);
    for (size_t i = 0; i < design->table.count; i++) {
        const DesignCell *cell = &design->table.cells[i];
        size_t part = (size_t)cell->group * kinds + (size_t)cell->block_kind;
        counts[part * ANSWER_LIMIT + (size_t)cell->answer] += (size_t)cell->repetitions;
    }
    bool ok = true;
    for (size_t group = 0; ok && group < groups; group++) {
        const size_t *own = &counts[group * kinds * ANSWER_LIMIT];
        size_t total = 0;
        for (size_t i = 0; i < kinds * ANSWER_LIMIT; i++) total += own[i];
        if (total > LIMIT_TRIALS)
            ok = JSON_FAIL(error,
                           place_of(protocol, protocol->adaptive ? "adaptive" : "repetitions"),
                           "each subject would get %zu trials, past the limit of %d. Ask for fewer "
                           "of each condition, or drop levels.",
                           total, LIMIT_TRIALS);
        for (size_t kind = 0; ok && kind < kinds; kind++)
            ok = check_blocks(design, &own[kind * ANSWER_LIMIT], error);
    }
    free(counts);
    return ok;
}

Design *design_create(const Protocol *protocol, Assets *assets, Error *error) {
    Design *design = NEW(Design, 1);
    *design = (Design){protocol, assets, .rotation = rotation_of(protocol)};
    CellTable *table = &design->table;
    bool counted = cell_table_init(table, protocol, error) &&
                   (!protocol->adaptive || cells_assign_tracks(table, error));
    if (counted) cell_table_add_twins(table);
    if (counted && check_counts(design, error) &&
        cells_prove(table, assets, &design->starts, error) &&
        cells_fit_lamp_gain(table, assets, &design->fitted_lamp_gain, error))
        return design;
    design_destroy(design);
    return NULL;
}

void design_destroy(Design *design) {
    if (!design) return;
    start_places_release(&design->starts);
    cell_table_release(&design->table);
    free(design);
}

const Protocol *design_protocol(const Design *design) {
    return design->protocol;
}

const CellTable *design_cells(const Design *design) {
    return &design->table;
}

int design_track_count(const Design *design) {
    return design->table.track_count;
}

bool design_start_needs(const Design *design, StartNeeds *needs) {
    if (design->starts.count) *needs = design->starts.roads[0].needs;
    return design->starts.count > 0;
}

void design_place_start(const Design *design, size_t cell, double share, Params *params) {
    int road = design->table.cells[cell].road;
    if (road >= 0) params->start_m = start_pool_at(&design->starts.roads[road].pool, share);
}

double design_fitted_lamp_gain(const Design *design) {
    return design->fitted_lamp_gain;
}

void design_fill_lamp_gain(const Design *design, Params *params) {
    if (isnan(params->lamp_gain)) params->lamp_gain = design->fitted_lamp_gain;
}

Rotation design_rotation(const Design *design) {
    return design->rotation;
}

size_t design_condition_count(const Design *design) {
    return protocol_cell_count(design->protocol);
}

size_t design_case_count(const Design *design) {
    return design->table.count;
}

Condition design_condition(const Design *design, size_t index) {
    Condition condition = cell_condition(&design->table, index);
    design_place_start(design, index, 0.5, &condition.typical);
    design_place_start(design, index, 0.5, &condition.closest);
    design_place_start(design, index, 0.5, &condition.farthest);
    design_fill_lamp_gain(design, &condition.typical);
    design_fill_lamp_gain(design, &condition.closest);
    design_fill_lamp_gain(design, &condition.farthest);
    return condition;
}

Stage design_stage(const Design *design, const Params *params) {
    Stage stage;
    Error error;
    bool proven = stage_init(&stage, design->assets, params, 0, &error);
    assert(proven);
    return stage;
}
