#include "protocol/recipe.h"
#include "review/flash/safety.h"
#include "review/review.h"

enum { MOST_LISTED = 20 };

typedef struct {
    Arena arena;
    const char *failures[MOST_LISTED];
    size_t count, failure_count;
    bool flashing;
    FlashVerdict worst;
    Condition worst_condition;
} FlashTally;

static bool is_worse(const FlashVerdict *a, const FlashVerdict *b) {
    return flash_verdict_area_sr(a) != flash_verdict_area_sr(b)
               ? flash_verdict_area_sr(a) > flash_verdict_area_sr(b)
               : fmax(a->general.per_s, a->red.per_s) > fmax(b->general.per_s, b->red.per_s);
}

static void judge_condition(FlashTally *tally, const Design *design) {
    Condition condition = design_condition(design, tally->count);
    FlashVerdict verdict = design_judge_flashes(design, &condition);
    if (!tally->count++ || is_worse(&verdict, &tally->worst)) {
        tally->worst = verdict;
        tally->worst_condition = condition;
    }
    if (!verdict.safe && tally->failure_count++ < MOST_LISTED)
        tally->failures[tally->failure_count - 1] =
            arena_printf(&tally->arena, "fails: %s (%.2g sr at %.0f m)", condition.label,
                         flash_verdict_area_sr(&verdict), verdict.gap_m);
}

static void tell_failures(Findings *findings, const FlashTally *tally, const Protocol *protocol,
                          const char *figures) {
    findings_add(findings, FINDING_RESULT, "Flashing",
                 "UNSAFE: %zu of %zu conditions fail WCAG 2.3.1. %s", tally->failure_count,
                 tally->count,
                 protocol->flash_risk_acknowledged
                     ? "The protocol acknowledges the risk."
                     : "run refuses this without \"flash_risk_acknowledged\": true.");
    for (size_t i = 0; i < tally->failure_count && i < MOST_LISTED; i++)
        findings_detail(findings, "%s", tally->failures[i]);
    if (tally->failure_count > MOST_LISTED) findings_detail(findings, "and more");
    Recipe recipe;
    recipe_init(&recipe, protocol, tally->worst_condition.levels);
    Buffer advice = {0};
    buffer_printf(&advice, "the flashing could cause a seizure (%s). %s",
                  tally->worst_condition.label, figures);
    review_warn_at(findings, protocol, recipe.settings[PARAM_AT(lights)].source,
                   buffer_text(&advice));
    buffer_release(&advice);
}

static void tell_tally(Findings *findings, const FlashTally *tally, const Protocol *protocol) {
    Buffer figures = {0};
    flash_safety_describe(&figures, &tally->worst);
    if (tally->failure_count) {
        tell_failures(findings, tally, protocol, buffer_text(&figures));
    } else if (tally->flashing) {
        findings_add(findings, FINDING_RESULT, "Flashing",
                     "every condition passes WCAG 2.3.1; subjects get a "
                     "photosensitivity notice");
        if (flash_verdict_area_sr(&tally->worst) > 0)
            findings_detail(findings, "nearest to the limit: %s", tally->worst_condition.label);
        findings_detail(findings, "%s", buffer_text(&figures));
    } else {
        findings_add(findings, FINDING_RESULT, "Flashing", "none");
    }
    buffer_release(&figures);
}

void review_flashes(const Design *design, Findings *findings) {
    FlashTally tally = {.flashing = design_needs_flash_notice(design)};
    size_t count = design_case_count(design);
    while (tally.count < count) {
        judge_condition(&tally, design);
        findings_progress(findings, "Judging flashes", tally.count, count);
    }
    tell_tally(findings, &tally, design_protocol(design));
    arena_release(&tally.arena);
}
