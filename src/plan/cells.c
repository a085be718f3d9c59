#include "plan/cells.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"
#include "plan/motion_proof.h"
#include "task/task.h"

void cell_recipe(const CellTable *table, size_t cell, Recipe *recipe) {
    assert(cell < table->count);
    uint32_t levels[LIMIT_FACTORS];
    protocol_cell_levels(table->protocol, cell, levels);
    recipe_init(recipe, table->protocol, levels);
}

static bool init_cell(CellTable *table, size_t index, Error *error) {
    const Protocol *protocol = table->protocol;
    DesignCell *cell = &table->cells[index];
    uint32_t levels[LIMIT_FACTORS];
    protocol_cell_levels(protocol, index, levels);
    *cell = (DesignCell){.repetitions = protocol->repetitions, .road = -1};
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
    *table = (CellTable){protocol, count, .cells = NEW(DesignCell, count)};
    for (size_t i = 0; i < count; i++)
        if (!init_cell(table, i, error)) return false;
    return true;
}

void cell_table_release(CellTable *table) {
    free(table->cells);
    *table = (CellTable){0};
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
    protocol_cell_levels(protocol, cell, condition.levels);
    write_label(protocol, &condition);
    return condition;
}
