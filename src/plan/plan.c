// One subject's trials.
#include "plan/plan.h"

#include "base/memory.h"
#include "plan/order.h"

typedef struct {
    const Design *design;
    const CellTable *table;
    Plan *plan;
    int group, block_order;
    // Practice has streams of its own, so that its length changes no draw of the main trials.
    Random seeds, order;
    AnswerRun run;
} Planner;

typedef struct {
    size_t cell;
    int side;
} Card;

// It has a card for each trial.
typedef struct {
    Card *cards;
    size_t count;
} Deck;

static Params draw_params(const Planner *planner, size_t cell, uint32_t seed) {
    Recipe recipe;
    cell_recipe(planner->table, cell, &recipe);
    Params params = recipe_draw(&recipe, seed);
    Random start = random_stream(seed, "start_m");
    design_place_start(planner->design, cell, random_unit(&start), &params);
    design_fill_lamp_gain(planner->design, &params);
    return params;
}

static Trial make_trial(Planner *planner, Card card, Phase phase) {
    const Protocol *protocol = planner->plan->protocol;
    const DesignCell *cell = &planner->table->cells[card.cell];
    // A seed of 31 bits stays an integer in R.
    Trial trial = {phase, .seed = (uint32_t)(random_bits(&planner->seeds) >> 33),
                   .track = phase == PHASE_MAIN ? cell->track : 0, .side = card.side};
    protocol_cell_levels(protocol, cell->source, trial.levels);
    trial.params = draw_params(planner, card.cell, trial.seed);
    if (protocol->task.standard)
        trial.second_start_m = draw_params(planner, card.cell, ~trial.seed).start_m;
    return trial;
}

// Sides alternate along a cell's cards. Where every second card would go to the same block, they
// also skip a beat after each round of the deal. `turn` carries an odd one out to the next cell.
static void stack_cell(const Planner *planner, Card *cards, size_t cell, int *turn) {
    int repetitions = planner->table->cells[cell].repetitions;
    int hands = planner->plan->protocol->blocks / design_rotation(planner->design).block_kinds;
    for (int i = 0; i < repetitions; i++)
        cards[i] = (Card){cell, (*turn + i / hands + i % hands) % 2};
    if (repetitions % 2) *turn = 1 - cards[repetitions - 1].side;
}

// The subject's main trials, sorted by kind of block and then by answer. A cell's repetitions
// lie together, and the cells are shuffled. `starts` gets the place at which each kind begins.
static Deck stack_deck(Planner *planner, size_t *starts) {
    const Design *design = planner->design;
    size_t piles = (size_t)design_rotation(design).block_kinds * ANSWER_LIMIT, count = 0;
    size_t *own = NEW(size_t, planner->table->count), *ends = NEW(size_t, piles + 1);
    for (size_t i = 0; i < planner->table->count; i++) {
        const DesignCell *cell = &planner->table->cells[i];
        if (cell->group != planner->group || (cell->variant.label && !cell->repetitions)) continue;
        own[count++] = i;
        ends[(size_t)cell->block_kind * ANSWER_LIMIT + (size_t)cell->answer + 1] +=
            (size_t)cell->repetitions;
    }
    for (size_t pile = 1; pile <= piles; pile++) ends[pile] += ends[pile - 1];
    for (size_t pile = 0; pile <= piles; pile += ANSWER_LIMIT) *starts++ = ends[pile];
    Deck deck = {NEW(Card, ends[piles]), ends[piles]};
    Random coin = random_stream(planner->plan->seed, "sides");
    int turn = (int)random_below(&coin, 2);
    random_shuffle(&planner->order, own, count, sizeof *own);
    for (size_t i = 0; i < count; i++) {
        const DesignCell *cell = &planner->table->cells[own[i]];
        size_t *end = &ends[(size_t)cell->block_kind * ANSWER_LIMIT + (size_t)cell->answer];
        stack_cell(planner, &deck.cards[*end], own[i], &turn);
        *end += (size_t)cell->repetitions;
    }
    free(own);
    free(ends);
    return deck;
}

static void close_block(Planner *planner, size_t first, int block) {
    Plan *plan = planner->plan;
    order_trials(plan->protocol, plan->trials + first, plan->count - first, &planner->run,
                 &planner->order);
    for (size_t i = first; i < plan->count; i++) {
        plan->trials[i].block = block;
        plan->trials[i].number = (int)i + 1;
    }
}

// Even steps through the main trials, sorted by answer, give practice their mix of answers.
static void add_practice(Planner *planner, Deck deck) {
    Plan *plan = planner->plan;
    size_t *sorted = NEW(size_t, deck.count), count = 0;
    for (int answer = 0; answer < ANSWER_LIMIT; answer++)
        for (size_t i = 0; i < deck.count; i++)
            if (planner->table->cells[deck.cards[i].cell].answer == answer)
                sorted[count++] = deck.cards[i].cell;
    size_t offset = random_below(&planner->order, count);
    for (size_t i = 0; i < plan->practice_count; i++) {
        size_t cell = sorted[(i * count + offset) / plan->practice_count];
        plan->trials[plan->count++] =
            make_trial(planner, (Card){cell, (int)((i + offset) % 2)}, PHASE_PRACTICE);
    }
    free(sorted);
    close_block(planner, 0, 0);
}

// Each kind's trials are dealt round its blocks like cards, which spreads every cell and every
// answer as evenly as it divides. Alternate passes through the kinds run backwards, as in ABBA.
static void add_blocks(Planner *planner, Deck deck, const size_t *starts) {
    Plan *plan = planner->plan;
    int kinds = design_rotation(planner->design).block_kinds;
    size_t passes = (size_t)(plan->protocol->blocks / kinds), *hands = NEW(size_t, passes);
    for (size_t pass = 0; pass < passes; pass++) hands[pass] = pass;
    random_shuffle(&planner->order, hands, passes, sizeof *hands);
    for (int block = 0; block < plan->protocol->blocks; block++) {
        int pass = block / kinds, column = pass % 2 ? kinds - 1 - block % kinds : block % kinds;
        int kind = latin_square_at(kinds, planner->block_order, column);
        size_t first = plan->count;
        for (size_t i = starts[kind] + hands[pass]; i < starts[kind + 1]; i += passes)
            plan->trials[plan->count++] = make_trial(planner, deck.cards[i], PHASE_MAIN);
        close_block(planner, first, block + 1);
    }
    free(hands);
}

// Groups change fastest, then block orders. The keys swap with each step of either, so that they
// are near balance after a few subjects and fully crossed with the rest after one rotation.
static void counterbalance(Planner *planner, int subject_index) {
    Rotation rotation = design_rotation(planner->design);
    const Protocol *protocol = planner->plan->protocol;
    int round = subject_index / rotation.groups;
    planner->group = subject_index % rotation.groups;
    planner->block_order = round % rotation.block_orders;
    bool swapped = (planner->group + planner->block_order + round / rotation.block_orders) %
                   rotation.key_mappings;
    for (size_t role = 0; role < protocol->control_count; role++)
        planner->plan->controls[role] = protocol->controls[swapped && role < 2 ? 1 - role : role];
}

Plan *plan_create(const Design *design, uint32_t seed, int subject_index, Error *error) {
    if (subject_index < 0) {
        error_format(error, ERROR_INPUT, "subjects are counted from 0, not %d.", subject_index);
        return NULL;
    }
    const Protocol *protocol = design_protocol(design);
    Plan *plan = NEW(Plan, 1);
    *plan = (Plan){protocol, seed, .practice_count = (size_t)protocol->practice,
                   .track_count = design_track_count(design)};
    Planner planner = {design, design_cells(design), plan, .order = random_stream(seed, "deck")};
    counterbalance(&planner, subject_index);
    size_t *starts = NEW(size_t, (size_t)design_rotation(design).block_kinds + 1);
    Deck deck = stack_deck(&planner, starts);
    plan->trials = NEW(Trial, plan->practice_count + deck.count);

    planner.seeds = random_stream(seed, "practice seeds");
    planner.order = random_stream(seed, "practice order");
    add_practice(&planner, deck);
    planner.seeds = random_stream(seed, "main seeds");
    planner.order = random_stream(seed, "main order");
    add_blocks(&planner, deck, starts);
    free(starts);
    free(deck.cards);
    return plan;
}

void plan_destroy(Plan *plan) {
    if (!plan) return;
    free(plan->trials);
    free(plan);
}
