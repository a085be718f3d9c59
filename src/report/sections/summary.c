// The top of a chapter: its size, its headline numbers and what should temper them.
#include "report/sections/sections.h"

#include <math.h>
#include <string.h>

enum { CARDS_UNFOLDED = 6 };

typedef struct {
    const Headline *headline;
    size_t panel, row;
} Card;

static bool is_significant(const Difference *difference) {
    return difference->p_holm < STATS_ALPHA;
}

static const Difference *first_way(Card card) {
    return &card.headline->comparison->panels[card.panel].differences[card.row];
}

static const Difference *second_way(Card card) {
    const Comparison *second = card.headline->second_way;
    return second ? &second->panels[card.panel].differences[card.row] : NULL;
}

// Two results of nearly one size agree, even if p puts them on either side of 5%.
static bool ways_disagree(Card card) {
    const double most_apart = 1.0 / 3; // by judgement, of the larger
    const Difference *a = first_way(card), *b = second_way(card);
    return b && (is_significant(a) || is_significant(b)) &&
           !(fabs(a->mean - b->mean) <= most_apart * fmax(fabs(a->mean), fabs(b->mean)));
}

static bool is_finding(Card card) {
    const Difference *a = first_way(card), *b = second_way(card);
    return is_significant(a) &&
           (!ways_disagree(card) || (is_significant(b) && a->mean * b->mean > 0));
}

void headlines_decide(Chapter *chapter) {
    const Comparison *family[HEADLINE_LIMIT];
    for (size_t h = 0; h < chapter->headline_count; h++)
        family[h] = chapter->headlines[h].comparison;
    comparisons_adjust_together(family, chapter->headline_count);
    for (size_t h = 0; h < chapter->headline_count; h++) {
        Card card = {.headline = &chapter->headlines[h]};
        const Comparison *c = card.headline->comparison;
        size_t disputed = 0;
        for (card.panel = 0; card.panel < c->panel_count; card.panel++) {
            for (card.row = 0; card.row < c->breakdown->grouping->count; card.row++) {
                c->panels[card.panel].is_finding[card.row] = is_finding(card);
                disputed += ways_disagree(card);
            }
        }
        if (disputed > 0)
            chapter_caution(chapter, NULL, "The two ways disagree on %s. %s",
                            wording_count(chapter->arena, disputed, "comparison"),
                            card.headline->disagreement);
    }
}

static void add_fact(Html *html, const char *value, const char *name) {
    buffer_add(html->out, "<div>");
    html_element(html, "b", "%s", value);
    html_element(html, "span", " %s", name);
    buffer_add(html->out, "</div>");
}

static void add_facts(const Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    const Tally *tally = &cohort->tally;
    Arena *arena = chapter->arena;
    Html *html = chapter->html;
    buffer_add(html->out, "\n<div class=facts>");
    add_fact(html, wording_whole(arena, cohort->subject_count),
             arena_printf(arena, "%s%s", cohort_subject_noun(cohort),
                          cohort->subject_count == 1 ? "" : "s"));
    add_fact(html, wording_whole(arena, tally->completed),
             tally->completed == 1 ? "completed trial" : "completed trials");
    if (chapter->task->right_answers)
        add_fact(html, wording_percent(arena, tally_accuracy(tally)), chapter->task->right_answers);
    if (!cohort->protocol->task.form->drives)
        add_fact(html,
                 wording_share(arena, tally->outcomes[OUTCOME_TIMEOUT],
                               tally->completed - tally_catches(tally)),
                 "timed out");
    buffer_add(html->out, "</div>");
}

// What a card is about: the row's difference, or with nothing to compare its own mean.
static const char *number_text(Arena *arena, const Comparison *c, Card card) {
    if (!card.headline->comparison->has_differences)
        return comparison_mean_text(arena, c, card.panel, card.row);
    double difference = c->panels[card.panel].differences[card.row].mean;
    return wording_with_unit(arena, measure_difference_text(arena, c->measure, difference),
                             measure_difference_unit(c->measure));
}

static void add_verdict(const Chapter *chapter, Card card) {
    Arena *arena = chapter->arena;
    const Comparison *c = card.headline->comparison;
    const Difference *d = first_way(card);
    const char *interval =
        c->has_differences
            ? difference_interval_text(arena, c->measure, d)
            : estimate_interval_text(arena, c->measure, &c->panels[card.panel].estimates[card.row]);
    if (!interval) {
        html_element(chapter->html, "small", " These data give no interval.");
        return;
    }
    if (!c->has_differences) {
        html_element(chapter->html, "small", " 95%% interval: %s.", interval);
        return;
    }
    html_element(chapter->html, "small", " 95%% interval of the %s: %s; p %s%s.",
                 c->measure->logarithmic ? "ratio" : "difference", interval,
                 d->p_holm < WORDING_SMALLEST_P ? "" : "= ", wording_p(arena, d->p_holm));
    if (!is_significant(d))
        html_element(chapter->html, "small",
                     " No difference is shown. One larger than %s is ruled out.",
                     difference_bound_text(arena, c->measure, d));
}

static void add_doubts(const Chapter *chapter, Card card) {
    const Headline *headline = card.headline;
    if (headline->second_way)
        html_element(chapter->html, ways_disagree(card) ? "small class=doubt" : "small",
                     " %s: %s.%s", headline->second_way_name,
                     number_text(chapter->arena, headline->second_way, card),
                     ways_disagree(card) ? " The two ways disagree." : "");
    const char *doubt =
        headline->doubt
            ? headline->doubt(chapter, headline->comparison->panels[card.panel].side, card.row)
            : NULL;
    if (doubt) html_element(chapter->html, "small class=doubt", " %s", doubt);
    Buffer briefs = {0};
    for (size_t i = 0; i < chapter->caution_count; i++) {
        const char *brief = chapter->cautions[i].brief;
        if (brief && !strstr(buffer_text(&briefs), brief))
            buffer_printf(&briefs, "%s%s", briefs.length ? ", " : "", brief);
    }
    if (briefs.length)
        html_element(chapter->html, "small class=doubt", " Caution: %s.", buffer_text(&briefs));
    buffer_release(&briefs);
}

static void add_card(const Chapter *chapter, Card card) {
    Arena *arena = chapter->arena;
    Html *html = chapter->html;
    const Comparison *c = card.headline->comparison;
    const ComparisonPanel *panel = &c->panels[card.panel];
    const GroupingRow *row = &c->breakdown->grouping->rows[card.row];
    buffer_add(html->out, panel->is_finding[card.row] ? "<div class=finding>"
                          : c->has_differences        ? "<div class=unsure>"
                                                      : "<div>");
    html_element(html, "strong", "%s ",
                 c->panel_count > 1 ? side_label(arena, panel->side, row->label) : row->label);
    html_element(html, "b", "%s", number_text(arena, c, card));
    const char *aside =
        card.headline->aside ? card.headline->aside(chapter, panel->side, card.row) : NULL;
    if (aside) html_element(html, "span", " %s", aside);
    if (c->has_differences)
        html_element(html, "p", " %s, against %s for %s.",
                     comparison_mean_text(arena, c, card.panel, card.row),
                     comparison_mean_text(arena, c, card.panel, row->reference),
                     row->reference_label);
    add_verdict(chapter, card);
    add_doubts(chapter, card);
    buffer_add(html->out, "</div>");
}

// Where some must be folded away, the findings come first.
static size_t collect_cards(const Headline *headline, Card *cards, bool findings_first) {
    const Comparison *c = headline->comparison;
    size_t count = 0, rows = c->breakdown->grouping->count;
    for (int pass = findings_first; pass >= 0; pass--) {
        for (size_t i = 0; i < c->panel_count * rows; i++) {
            Card card = {headline, i / rows, i % rows};
            const ComparisonPanel *panel = &c->panels[card.panel];
            double value = c->has_differences ? panel->differences[card.row].mean
                                              : panel->estimates[card.row].mean;
            if (!isnan(value) && (!findings_first || panel->is_finding[card.row] == pass))
                cards[count++] = card;
        }
    }
    return count;
}

static void add_cards(const Chapter *chapter, const Card *cards, size_t count) {
    buffer_add(chapter->html->out, "\n<div class=findings>");
    for (size_t i = 0; i < count; i++) add_card(chapter, cards[i]);
    buffer_add(chapter->html->out, "</div>");
}

// Returns how many of its cards are tests.
static size_t add_headline(const Chapter *chapter, const Headline *headline) {
    Card cards[COMPARISON_PANEL_LIMIT * GROUPING_ROW_LIMIT];
    size_t room = chapter->headline_count > 1 ? CARDS_UNFOLDED - 2 : CARDS_UNFOLDED, tests = 0;
    size_t count = collect_cards(headline, cards, false);
    if (count > room) collect_cards(headline, cards, true);
    html_element(chapter->html, "p class=question", "%s", headline->question);
    add_cards(chapter, cards, count < room ? count : room);
    if (count > room) {
        html_fold_begin(chapter->html, arena_printf(chapter->arena, "%zu more", count - room));
        add_cards(chapter, cards + room, count - room);
        html_fold_end(chapter->html);
    }
    for (size_t i = 0; i < count; i++) tests += first_way(cards[i])->p >= 0;
    return tests;
}

void section_summary(const Chapter *chapter) {
    add_facts(chapter);
    if (chapter->opening) html_element(chapter->html, "p class=opening", "%s", chapter->opening);
    Buffer notes = {0};
    size_t tests = 0;
    for (size_t h = 0; h < chapter->headline_count; h++) {
        tests += add_headline(chapter, &chapter->headlines[h]);
        if (chapter->headlines[h].note) buffer_printf(&notes, "%s ", chapter->headlines[h].note);
    }
    for (size_t i = 0; i < chapter->caution_count; i++)
        html_element(chapter->html, "p class=caution", "%s", chapter->cautions[i].text);
    if (tests == 1) buffer_add(&notes, "A difference is in colour if p is under 0.05.");
    if (tests > 1)
        buffer_printf(&notes,
                      "A difference is in colour if p is under 0.05 after Holm's adjustment for "
                      "these %zu comparisons. Intervals are not adjusted.",
                      tests);
    if (notes.length) html_element(chapter->html, "p class=note", "%s", buffer_text(&notes));
    buffer_release(&notes);
}
