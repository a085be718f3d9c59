#include "plan/cell_tracks.h"

#include "protocol/adaptive.h"
#include "task/task.h"

// The speed change that a level sets, when it sets nothing else.
static const Draw *sole_speed_change(const Factor *factor, uint32_t level) {
    const Settings *settings = &factor->levels[level];
    if (settings->count != 1 || !param_is_speed_change(settings->items[0].info)) return NULL;
    return &settings->items[0].draw;
}

// Both directions share a track by default, so that favouring one key cannot lower a threshold.
static bool share_a_track(const Adaptive *adaptive, const Draw *a, const Draw *b) {
    if (adaptive->seeks_equality || !a || !b || a->middle == 0 || b->middle == 0) return false;
    if (adaptive->by_direction && (a->middle < 0) != (b->middle < 0)) return false;
    return adaptive_sets_speed_change(adaptive) || (a->low == -b->high && a->high == -b->low);
}

static size_t first_cell_of_track(const Protocol *protocol, size_t cell) {
    uint32_t levels[LIMIT_FACTORS];
    protocol_cell_levels(protocol, cell, levels);
    size_t first = 0;
    for (size_t i = 0; i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        const Draw *own = sole_speed_change(factor, levels[i]);
        uint32_t level = own && factor->order != FACTOR_BETWEEN ? 0 : levels[i];
        while (level < levels[i] &&
               !share_a_track(protocol->adaptive, own, sole_speed_change(factor, level)))
            level++;
        first = first * factor->level_count + level;
    }
    return first;
}

bool cells_assign_tracks(CellTable *table, Error *error) {
    const Protocol *protocol = table->protocol;
    const Json *source = json_member(protocol->source, "adaptive");
    int members[ADAPTIVE_TRACK_LIMIT + 1] = {0}, served[ADAPTIVE_TRACK_LIMIT + 1] = {0}, most = 0;
    for (size_t i = 0; i < table->count; i++) {
        DesignCell *cell = &table->cells[i];
        if (cell->answer == ANSWER_CATCH) continue;
        size_t first = first_cell_of_track(protocol, i);
        cell->track = first == i ? ++table->track_count : table->cells[first].track;
        if (table->track_count > ADAPTIVE_TRACK_LIMIT)
            return JSON_FAIL(error, source,
                             "these factors need more than the limit of %d tracks. Drop factors "
                             "or levels.",
                             ADAPTIVE_TRACK_LIMIT);
        members[cell->track]++;
    }
    if (!table->track_count)
        return JSON_FAIL(error, source,
                         "every trial is a catch trial, so nothing can adapt. Add the factor "
                         "\"speed_delta_mph\": [-5, 5].");
    for (size_t i = 0; i < table->count; i++) {
        DesignCell *cell = &table->cells[i];
        if (!cell->track) continue;
        int trials = protocol->adaptive->trials, shares = members[cell->track];
        cell->repetitions = trials / shares + (served[cell->track]++ < trials % shares);
        if (cell->repetitions > most) most = cell->repetitions;
    }
    // A catch trial is as common as any other level of its factor.
    for (size_t i = 0; i < table->count; i++)
        if (!table->cells[i].track) table->cells[i].repetitions = most;
    return true;
}
