#include "plan/cells.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"
#include "plan/motion_proof.h"
#include "task/task.h"

void cell_recipe(const CellTable *table, size_t cell, Recipe *recipe) {
    assert(cell < table->count);
    uint32_t levels[LIMIT_FACTORS];
    protocol_cell_levels(table->protocol, table->cells[cell].source, levels);
    recipe_init_variant(recipe, table->protocol, levels, table->cells[cell].variant.settings);
}

static bool init_cell(CellTable *table, size_t index, Error *error) {
    const Protocol *protocol = table->protocol;
    DesignCell *cell = &table->cells[index];
    uint32_t levels[LIMIT_FACTORS];
    protocol_cell_levels(protocol, index, levels);
    *cell = (DesignCell){.source = index, .repetitions = protocol->repetitions, .road = -1};
    for (size_t i = 0; i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        int *place = factor->order == FACTOR_BETWEEN ? &cell->group : &cell->block_kind;
        if (factor->order != FACTOR_MIXED)
            *place = *place * (int)factor->level_count + (int)levels[i];
    }
    Recipe recipe;
    recipe_init(&recipe, protocol, levels);
    bool needs_answer = protocol->max_same_answer || protocol->adaptive;
    return task_answer_of_recipe(protocol, &recipe, &cell->answer) || !needs_answer ||
           JSON_FAIL(error, recipe.settings[PARAM_AT(speed_delta_mph)].source,
                     "this draw leaves the right answer to chance, but %s must know it. Make "
                     "speed_delta_mph a factor with a draw on each side of 0.",
                     protocol->adaptive ? "an adaptive study" : "max_same_answer");
}

bool cell_table_init(CellTable *table, const Protocol *protocol, Error *error) {
    size_t count = protocol_cell_count(protocol);
    *table = (CellTable){protocol, count, count, .cells = NEW(DesignCell, count)};
    for (size_t i = 0; i < count; i++)
        if (!init_cell(table, i, error)) return false;
    return true;
}

static DesignCell *add_twin(CellTable *table, size_t source, TaskVariant variant) {
    RESERVE(table->cells, table->capacity, table->count + 1);
    DesignCell *twin = &table->cells[table->count++];
    *twin = table->cells[source];
    twin->variant = variant;
    twin->track = twin->repetitions = 0;
    return twin;
}

static TaskVariant no_change(Arena *arena) {
    Setting *items = ARENA_NEW(arena, Setting, 2);
    items[0] = (Setting){param_at(PARAM_AT(speed_delta_mph)), .is_number = true};
    items[1] = (Setting){param_at(PARAM_AT(accel_mps2)), .is_number = true};
    Settings *settings = ARENA_NEW(arena, Settings, 1);
    *settings = (Settings){2, items};
    return (TaskVariant){"as a catch trial", settings};
}

typedef struct {
    double changes, catches; // trials, before any are added
    double passed;           // of the changes
} BlockKindCount;

// Each kind of block of each group gets its share, spread over its conditions as its trials are, so
// that nothing seen before the onset tells a catch trial apart.
static void add_catch_twins(CellTable *table, size_t sources) {
    size_t kinds = 0;
    for (size_t i = 0; i < sources; i++)
        kinds = (size_t)fmax((double)kinds, table->cells[i].block_kind + 1);
    BlockKindCount *counts = NEW(BlockKindCount, sources);
    for (const DesignCell *cell = table->cells; cell < table->cells + sources; cell++) {
        BlockKindCount *count = &counts[(size_t)cell->group * kinds + (size_t)cell->block_kind];
        *(cell->answer == ANSWER_CATCH ? &count->catches : &count->changes) += cell->repetitions;
    }
    double share = table->protocol->catch_share;
    TaskVariant variant = no_change(&table->arena);
    for (size_t i = 0; i < sources; i++) {
        DesignCell cell = table->cells[i];
        if (cell.answer == ANSWER_CATCH || !cell.repetitions) continue;
        BlockKindCount *count = &counts[(size_t)cell.group * kinds + (size_t)cell.block_kind];
        double wanted = fmax(round(count->changes * share / (1 - share)), 1);
        double each = fmax(wanted - count->catches, 0) / count->changes;
        double before = round(each * count->passed);
        count->passed += cell.repetitions;
        DesignCell *twin = add_twin(table, i, variant);
        twin->answer = ANSWER_CATCH;
        twin->repetitions = (int)(round(each * count->passed) - before);
    }
    free(counts);
}

void cell_table_add_twins(CellTable *table) {
    const Protocol *protocol = table->protocol;
    size_t sources = table->count;
    if (protocol->catch_share > 0) add_catch_twins(table, sources);
    for (size_t i = 0; i < sources; i++)
        for (size_t j = 0; j < protocol->task.variant_count; j++)
            add_twin(table, i, protocol->task.variants[j]);
}

void cell_table_release(CellTable *table) {
    arena_release(&table->arena);
    free(table->cells);
    *table = (CellTable){0};
}

static void write_label(const Protocol *protocol, const char *variant, Condition *condition) {
    Buffer label = {0};
    if (!protocol->factor_count) buffer_add(&label, "every trial");
    for (size_t i = 0; i < protocol->factor_count; i++)
        buffer_printf(&label, "%s%s=%s", i ? ", " : "", protocol->factors[i].name,
                      protocol_level_label(protocol, i, condition->levels[i]));
    if (variant) buffer_printf(&label, ", %s", variant);
    const char *text = buffer_text(&label);
    size_t length = strnlen(text, sizeof condition->label - 1);
    while ((text[length] & 0xC0) == 0x80) length--; // never cut inside a character
    memcpy(condition->label, text, length);
    buffer_release(&label);
}

Condition cell_condition(const CellTable *table, size_t cell) {
    const Protocol *protocol = table->protocol;
    Recipe recipe;
    cell_recipe(table, cell, &recipe);
    Params closest = motion_closest(&recipe), farthest = motion_farthest(&recipe);
    Condition condition = {.track = table->cells[cell].track,
                           .repetitions = table->cells[cell].repetitions,
                           .typical = recipe_typical(&recipe),
                           .closest = task_params_while_seen(protocol, &closest, true),
                           .farthest = task_params_while_seen(protocol, &farthest, false)};
    protocol_cell_levels(protocol, table->cells[cell].source, condition.levels);
    write_label(protocol, table->cells[cell].variant.label, &condition);
    return condition;
}
