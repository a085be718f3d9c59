// Ways to sort a cohort's trials into the rows of a figure. Direction is never a row: a speed
// change counts by its size, and approach and withdrawal are kept apart within every row.
#pragma once

#include "report/data/cohort.h"
#include "report/data/reference.h"

enum { GROUPING_ROW_LIMIT = 48 };
#define LEVEL_SEPARATOR " · " // a level's own name may hold commas

typedef uint32_t FactorSet; // bit i stands for the study's factor i

// A factor, with the levels that differ only in direction made one.
typedef struct {
    size_t factor;    // its place in Observation.levels
    const char *key;  // as the protocol names it
    const char *name; // "weather", "plow speed"
    const char *unit;
    const ParamInfo *param; // the one that it sets, perhaps in another unit; NULL for bundles
    size_t count;
    const char **labels, **plain_labels; // "gap 50 m", and as the protocol has it: "50"
    double *numbers;                     // NAN for a level that is not one number
    size_t *place_of_level;              // indexed by Observation.levels
    size_t reference;                    // the first, unless another is named
    bool reference_named, between;
    bool is_change; // of the plow's speed, so that its levels are sizes
} Dimension;

// How a task wants its factors treated.
typedef struct {
    bool parts_directions; // keeps approach and withdrawal apart
    // Whether a factor is pooled over, unless it is named as the reference. May be NULL.
    bool (*pools)(const Protocol *protocol, const Dimension *dimension);
    bool needs_pooling; // even then
} LayoutRule;

// How the report treats each factor of a study.
typedef struct {
    size_t count;
    Dimension dimensions[LIMIT_FACTORS];
    FactorSet varied;     // those with more than one level
    FactorSet conditions; // crossed to make the conditions; the other varied ones are pooled over
    FactorSet compared;   // those that a condition's reference has at their reference level
    bool reference_requested; // for this report, in place of the protocol's
} Layout;

typedef struct {
    const char *label;
    size_t reference;              // the row that it is compared with, or itself
    const char *reference_label;   // without the levels that the two rows share
    size_t group;                  // rows of one group are seen by the same subjects
    size_t scene;                  // rows of one scene differ only in the size of the change
    uint8_t places[LIMIT_FACTORS]; // in each dimension
} GroupingRow;

typedef struct {
    const Layout *layout;
    FactorSet factors;
    size_t count;
    GroupingRow *rows;
} Grouping;

static inline FactorSet factor_set_of(size_t factor) {
    return (FactorSet)1 << factor;
}

bool dimension_sets(const Dimension *dimension, size_t param_index);
size_t dimension_place_of(const Dimension *dimension, const Observation *observation);

Layout *layout_create(Arena *arena, const Cohort *cohort, const Reference *reference,
                      const LayoutRule *rule);
// With the block for its only dimension.
Layout *layout_of_blocks(Arena *arena, const Cohort *cohort);
// "fog · gap 50 m", or "all trials".
const char *layout_label(Arena *arena, const Layout *layout, FactorSet factors,
                         const Observation *observation);
// "weather and plow speed".
const char *layout_names(Arena *arena, const Layout *layout, FactorSet factors);

// `factors` must make no more than GROUPING_ROW_LIMIT rows.
Grouping *grouping_create(Arena *arena, const Layout *layout, FactorSet factors,
                          FactorSet compared);
size_t grouping_row_of(const Grouping *grouping, const Observation *observation);
// Of every attempt in each row.
const Tally *grouping_tallies(Arena *arena, const Grouping *grouping, const Cohort *cohort);
