#include "report/data/grouping.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/adaptive.h"
#include "protocol/settings.h"
#include "report/prose/wording.h"

bool dimension_sets(const Dimension *dimension, size_t index) {
    return dimension->param == param_at(index);
}

size_t dimension_place_of(const Dimension *dimension, const Observation *observation) {
    return dimension->place_of_level[observation->levels[dimension->factor]];
}

static double number_in(const Dimension *dimension, const Protocol *protocol, const char *label) {
    char *end = NULL;
    double number = strtod(label, &end);
    if (!dimension->param || end == label || *end) return NAN;
    if (!dimension->is_change) return number;
    // Where tracks set the size of the change, the factor gives only its sign.
    bool adapts = protocol->adaptive && protocol->adaptive->param == dimension->param;
    return adapts ? number != 0 : fabs(number);
}

static const char *level_label(Arena *arena, const Dimension *dimension, const char *label,
                               double number) {
    if (!dimension->param) return label;
    if (!isnan(number))
        label = wording_with_unit(arena, arena_printf(arena, "%.10g", number), dimension->unit);
    return arena_printf(arena, "%s %s", dimension->name, label);
}

// Levels keep their order, but sizes of the speed change are merged and go from small to large.
static size_t place_level(Dimension *d, size_t level, double number) {
    size_t place = d->is_change && !isnan(number) ? 0 : d->count;
    while (place < d->count && !(d->numbers[place] >= number)) place++;
    if (place < d->count && d->numbers[place] == number) return place;
    for (size_t i = d->count++; i > place; i--) {
        d->numbers[i] = d->numbers[i - 1];
        d->labels[i] = d->labels[i - 1];
        d->plain_labels[i] = d->plain_labels[i - 1];
    }
    for (size_t i = 0; i < level; i++) d->place_of_level[i] += d->place_of_level[i] >= place;
    d->numbers[place] = number;
    return place;
}

static bool only_slows(const DatasetFactor *factor) {
    for (size_t level = 0; level < factor->level_count; level++)
        if (strtod(factor->labels[level], NULL) > 0) return false;
    return factor->numeric;
}

static Dimension dimension_of(Arena *arena, const Cohort *cohort, const Reference *reference,
                              const LayoutRule *rule, size_t index) {
    const DatasetFactor *factor = &cohort->study->factors[index];
    Setting named;
    bool is_param = setting_named(&named, factor->name);
    Dimension d = {.factor = index,
                   .key = factor->name,
                   .name = is_param ? wording_name(arena, factor->name) : factor->name,
                   .unit = is_param ? wording_unit(factor->name) : "",
                   .param = is_param ? named.info : NULL,
                   .labels = ARENA_NEW(arena, const char *, factor->level_count),
                   .plain_labels = ARENA_NEW(arena, const char *, factor->level_count),
                   .numbers = ARENA_NEW(arena, double, factor->level_count),
                   .place_of_level = ARENA_NEW(arena, size_t, factor->level_count),
                   .reference_named = reference->named[index],
                   .between = strcmp(factor->order, "between") == 0};
    d.is_change = rule->parts_directions && d.param && param_is_speed_change(d.param);
    if (d.is_change && dimension_sets(&d, PARAM_AT(accel_mps2)) && only_slows(factor))
        d.name = "deceleration"; // its levels lose their sign
    for (size_t level = 0; level < factor->level_count; level++) {
        double number = number_in(&d, cohort->protocol, factor->labels[level]);
        size_t place = d.place_of_level[level] = place_level(&d, level, number);
        d.labels[place] = level_label(arena, &d, factor->labels[level], number);
        d.plain_labels[place] = factor->labels[level];
    }
    if (d.reference_named) d.reference = d.place_of_level[reference->levels[index]];
    // Catch trials have nothing to compare with.
    if (d.is_change && d.numbers[d.reference] == 0 && d.count > 1) d.reference = d.reference == 0;
    return d;
}

// Bundles can set the speed change too. Those that do so have one direction at each level.
static bool gives_direction(Arena *arena, const Cohort *cohort, size_t factor) {
    unsigned *at_level = ARENA_NEW(arena, unsigned, cohort->study->factors[factor].level_count);
    unsigned anywhere = 0;
    for (size_t i = 0; i < cohort->count; i++) {
        const Observation *observation = &cohort->observations[i];
        unsigned direction = 1U << observation->direction;
        if ((at_level[observation->levels[factor]] |= direction) != direction) return false;
        anywhere |= direction;
    }
    return (anywhere & (anywhere - 1)) != 0;
}

// Those that the task pools over, and any bundle that only gives the direction.
static FactorSet pooled_factors(Arena *arena, const Cohort *cohort, const Layout *layout,
                                const LayoutRule *rule) {
    FactorSet pooled = 0;
    bool seeks_direction = rule->parts_directions;
    for (size_t i = 0; i < layout->count; i++) {
        const Dimension *d = &layout->dimensions[i];
        seeks_direction &= !d->is_change;
        if (rule->pools && rule->pools(cohort->protocol, d)) pooled |= factor_set_of(i);
    }
    for (size_t i = 0; i < layout->count && seeks_direction; i++)
        if (!layout->dimensions[i].param && gives_direction(arena, cohort, i))
            pooled |= factor_set_of(i);
    return pooled;
}

// The last of the researcher's own bundles, or else the last factor.
static FactorSet likeliest_question(const Layout *layout, FactorSet candidates) {
    FactorSet last = 0, last_bundle = 0;
    for (size_t i = 0; i < layout->count; i++) {
        if (!(candidates & factor_set_of(i))) continue;
        last = factor_set_of(i);
        if (!layout->dimensions[i].param) last_bundle = last;
    }
    return last_bundle ? last_bundle : last;
}

// Crosses each of `factors` into the conditions, while a figure can still hold them.
static void cross_conditions(Layout *layout, FactorSet factors, size_t *rows) {
    for (size_t i = 0; i < layout->count; i++) {
        size_t crossed = *rows * layout->dimensions[i].count;
        if (!(factors & ~layout->conditions & factor_set_of(i)) || crossed > GROUPING_ROW_LIMIT)
            continue;
        layout->conditions |= factor_set_of(i);
        *rows = crossed;
    }
}

Layout *layout_create(Arena *arena, const Cohort *cohort, const Reference *reference,
                      const LayoutRule *rule) {
    Layout *layout = ARENA_NEW(arena, Layout, 1);
    layout->count = cohort->study->factor_count;
    layout->reference_requested = reference->requested;
    FactorSet named = 0;
    for (size_t i = 0; i < layout->count; i++) {
        const Dimension *d = &layout->dimensions[i];
        layout->dimensions[i] = dimension_of(arena, cohort, reference, rule, i);
        size_t moving = 0;
        for (size_t place = 0; place < d->count; place++)
            moving += !d->is_change || d->numbers[place] != 0;
        if (moving > 1) layout->varied |= factor_set_of(i);
        if (moving > 1 && d->reference_named) named |= factor_set_of(i);
    }
    FactorSet pooled = pooled_factors(arena, cohort, layout, rule),
              questions = layout->varied & ~pooled;
    if (rule->needs_pooling) named &= ~pooled;
    FactorSet compared = named ? named : likeliest_question(layout, questions);
    size_t rows = 1;
    cross_conditions(layout, compared, &rows);
    cross_conditions(layout, questions, &rows);
    compared &= layout->conditions;
    layout->compared = compared ? compared : likeliest_question(layout, layout->conditions);
    return layout;
}

// Many blocks are taken a few at a time.
Layout *layout_of_blocks(Arena *arena, const Cohort *cohort) {
    enum { MOST_PLACES = 12 };
    size_t blocks = (size_t)cohort->protocol->blocks, run = (blocks - 1) / MOST_PLACES + 1;
    Layout *layout = ARENA_NEW(arena, Layout, 1);
    Dimension *d = &layout->dimensions[layout->count++];
    *d = (Dimension){.factor = LEVEL_OF_BLOCK,
                     .key = "block",
                     .name = "block",
                     .unit = "",
                     .count = (blocks - 1) / run + 1,
                     .labels = ARENA_NEW(arena, const char *, MOST_PLACES),
                     .numbers = ARENA_NEW(arena, double, MOST_PLACES),
                     .place_of_level = ARENA_NEW(arena, size_t, blocks)};
    for (size_t block = 0; block < blocks; block++) d->place_of_level[block] = block / run;
    for (size_t place = 0; place < d->count; place++) {
        size_t first = place * run + 1, last = first + run > blocks ? blocks : first + run - 1;
        d->numbers[place] = (double)(first + last) / 2;
        d->labels[place] = first == last ? arena_printf(arena, "block %zu", first)
                                         : arena_printf(arena, "blocks %zu to %zu", first, last);
    }
    return layout;
}

static const char *label_of_places(Arena *arena, const Layout *layout, FactorSet factors,
                                   const size_t *places) {
    Buffer label = {0};
    for (size_t i = 0; i < layout->count; i++)
        if (factors & factor_set_of(i))
            buffer_printf(&label, "%s%s", label.length ? LEVEL_SEPARATOR : "",
                          layout->dimensions[i].labels[places[i]]);
    if (!factors) buffer_add(&label, "all trials");
    return wording_keep(arena, &label);
}

const char *layout_label(Arena *arena, const Layout *layout, FactorSet factors,
                         const Observation *observation) {
    size_t places[LIMIT_FACTORS] = {0};
    for (size_t i = 0; i < layout->count; i++)
        places[i] = dimension_place_of(&layout->dimensions[i], observation);
    return label_of_places(arena, layout, factors, places);
}

const char *layout_names(Arena *arena, const Layout *layout, FactorSet factors) {
    Buffer names = {0};
    size_t index = 0;
    for (size_t i = 0; i < layout->count; i++) {
        if (!(factors & factor_set_of(i))) continue;
        wording_add_separator(&names, index++, (size_t)__builtin_popcount(factors));
        buffer_add(&names, layout->dimensions[i].name);
    }
    return wording_keep(arena, &names);
}

// Rows are numbered with the last factor changing fastest.
static GroupingRow row_at(Arena *arena, const Grouping *grouping, FactorSet compared,
                          size_t index) {
    const Layout *layout = grouping->layout;
    size_t places[LIMIT_FACTORS] = {0}, references[LIMIT_FACTORS] = {0}, stride = 1;
    GroupingRow row = {0};
    for (size_t i = layout->count; i-- > 0;) {
        if (!(grouping->factors & factor_set_of(i))) continue;
        const Dimension *d = &layout->dimensions[i];
        places[i] = index / stride % d->count;
        row.reference += stride * (compared & factor_set_of(i) ? d->reference : places[i]);
        references[i] = d->reference;
        if (d->between) row.group += stride * places[i];
        if (!d->is_change) row.scene += stride * places[i];
        row.places[i] = (uint8_t)places[i];
        stride *= d->count;
    }
    row.label = label_of_places(arena, layout, grouping->factors, places);
    row.reference_label = label_of_places(arena, layout, compared, references);
    return row;
}

Grouping *grouping_create(Arena *arena, const Layout *layout, FactorSet factors,
                          FactorSet compared) {
    Grouping *grouping = ARENA_NEW(arena, Grouping, 1);
    *grouping = (Grouping){.layout = layout, .factors = factors, .count = 1};
    for (size_t i = 0; i < layout->count; i++)
        if (factors & factor_set_of(i)) grouping->count *= layout->dimensions[i].count;
    grouping->rows = ARENA_NEW(arena, GroupingRow, grouping->count);
    for (size_t r = 0; r < grouping->count; r++)
        grouping->rows[r] = row_at(arena, grouping, compared, r);
    return grouping;
}

size_t grouping_row_of(const Grouping *grouping, const Observation *observation) {
    size_t row = 0;
    for (size_t i = 0; i < grouping->layout->count; i++) {
        const Dimension *d = &grouping->layout->dimensions[i];
        if (grouping->factors & factor_set_of(i))
            row = row * d->count + dimension_place_of(d, observation);
    }
    return row;
}

const Tally *grouping_tallies(Arena *arena, const Grouping *grouping, const Cohort *cohort) {
    Tally *rows = ARENA_NEW(arena, Tally, grouping->count);
    for (const Observation *o = cohort->observations; o < cohort->observations + cohort->count; o++)
        tally_add(&rows[grouping_row_of(grouping, o)], o->attempt);
    return rows;
}
