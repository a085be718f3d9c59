#include "base/terminal.h"
#include "protocol/recipe.h"
#include "review/flash/safety.h"
#include "review/summary.h"
#include "review/warnings.h"

enum { MOST_LISTED = 20 };

typedef struct {
    Buffer failures; // a line for each
    size_t count, failure_count;
    bool flashing;
    FlashVerdict worst;
    Condition worst_condition;
} Tally;

static bool is_worse(const FlashVerdict *a, const FlashVerdict *b) {
    return flash_verdict_area_sr(a) != flash_verdict_area_sr(b)
               ? flash_verdict_area_sr(a) > flash_verdict_area_sr(b)
               : fmax(a->general.per_s, a->red.per_s) > fmax(b->general.per_s, b->red.per_s);
}

static void judge_condition(Tally *tally, const Design *design) {
    Condition condition = design_condition(design, tally->count);
    tally->flashing |= flash_safety_needs_notice(design_stage(design, &condition.closest).lights);
    FlashVerdict verdict = design_judge_flashes(design, &condition);
    if (!tally->count++ || is_worse(&verdict, &tally->worst)) {
        tally->worst = verdict;
        tally->worst_condition = condition;
    }
    if (!verdict.safe && tally->failure_count++ < MOST_LISTED)
        buffer_printf(&tally->failures, "\n            fails: %s (%.2g sr at %.0f m)",
                      condition.label, flash_verdict_area_sr(&verdict), verdict.gap_m);
}

static void print_failures(const Tally *tally, const Protocol *protocol, const char *figures) {
    terminal_result("Flashing:   UNSAFE: %zu of %zu conditions fail WCAG 2.3.1. %s%s%s",
                    tally->failure_count, tally->count,
                    protocol->flash_risk_acknowledged
                        ? "The protocol acknowledges the risk."
                        : "run refuses this without \"flash_risk_acknowledged\": true.",
                    buffer_text(&tally->failures),
                    tally->failure_count > MOST_LISTED ? "\n            and more" : "");
    Recipe recipe;
    recipe_init(&recipe, protocol, tally->worst_condition.levels);
    Buffer advice = {0};
    buffer_printf(&advice, "the flashing could cause a seizure (%s). %s",
                  tally->worst_condition.label, figures);
    design_warn_at(protocol, recipe.settings[PARAM_AT(lights)].source, buffer_text(&advice));
    buffer_release(&advice);
}

static void print_tally(const Tally *tally, const Protocol *protocol) {
    Buffer figures = {0};
    flash_safety_describe(&figures, &tally->worst);
    if (tally->failure_count) {
        print_failures(tally, protocol, buffer_text(&figures));
    } else if (tally->flashing) {
        terminal_result("Flashing:   every condition passes WCAG 2.3.1; subjects get a "
                        "photosensitivity notice");
        if (flash_verdict_area_sr(&tally->worst) > 0)
            terminal_result("            nearest to the limit: %s", tally->worst_condition.label);
        terminal_result("            %s", buffer_text(&figures));
    } else {
        terminal_result("Flashing:   none");
    }
    buffer_release(&figures);
}

void design_flashes_print(const Design *design) {
    Tally tally = {0};
    size_t count = design_condition_count(design);
    while (tally.count < count) {
        judge_condition(&tally, design);
        terminal_progress("Judging flashes", tally.count, count);
    }
    print_tally(&tally, design_protocol(design));
    buffer_release(&tally.failures);
}
