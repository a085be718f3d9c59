#include <string.h>

#include "cli/design_summary.h"
#include "cli/terminal.h"
#include "world/flash_safety.h"

enum { MOST_LISTED = 20 };

// Conditions with the same verdict share a line.
typedef struct {
    const char *sentence, *first_label;
    size_t count;
} Group;

typedef struct {
    Arena arena;
    Group safe[MOST_LISTED];
    size_t group_count, safe_count, listed_count, unsafe_count;
    bool flashing;
} Tally;

static void count_safe(Tally *tally, const char *label, const char *sentence) {
    tally->safe_count++;
    size_t i = 0;
    while (i < tally->group_count && strcmp(tally->safe[i].sentence, sentence) != 0) i++;
    if (i == MOST_LISTED) return;
    if (i == tally->group_count)
        tally->safe[tally->group_count++] =
            (Group){arena_text(&tally->arena, sentence), arena_text(&tally->arena, label), 0};
    tally->safe[i].count++;
    tally->listed_count++;
}

static bool judge_condition(Tally *tally, const Design *design, size_t index, Error *error) {
    Condition condition = design_condition(design, index);
    Stage stage;
    if (!stage_init(&stage, design_assets(design), &condition.closest, 0, error)) return false;
    tally->flashing |= flash_safety_needs_notice(stage.lights);
    FlashVerdict verdict = flash_safety_judge(&stage);
    Buffer sentence = {0};
    flash_safety_describe(&sentence, &verdict);
    if (verdict.safe)
        count_safe(tally, condition.label, buffer_text(&sentence));
    else if (tally->unsafe_count++ < MOST_LISTED)
        terminal_warning("%s: %s", condition.label, buffer_text(&sentence));
    buffer_release(&sentence);
    return true;
}

static void print_tally(const Tally *tally, const Protocol *protocol) {
    if (!tally->flashing) {
        terminal_result("Flashing:   none");
        return;
    }
    if (tally->unsafe_count)
        terminal_result("Flashing:   UNSAFE: %zu of %zu conditions fail WCAG 2.3.1. %s",
                        tally->unsafe_count, tally->unsafe_count + tally->safe_count,
                        protocol->flash_risk_acknowledged
                            ? "The protocol acknowledges the risk."
                            : "run refuses this without \"flash_risk_acknowledged\": true.");
    else
        terminal_result("Flashing:   every condition passes WCAG 2.3.1; subjects get a "
                        "photosensitivity notice");
    for (const Group *group = tally->safe; group < tally->safe + tally->group_count; group++) {
        if (group->count == 1)
            terminal_result("            %s: %s", group->first_label, group->sentence);
        else
            terminal_result("            %zu conditions: %s", group->count, group->sentence);
    }
    if (tally->listed_count < tally->safe_count)
        terminal_result("            and %zu more that pass",
                        tally->safe_count - tally->listed_count);
}

bool design_flashes_print(const Design *design, Error *error) {
    Tally tally = {0};
    size_t count = design_condition_count(design);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = judge_condition(&tally, design, i, error);
        terminal_progress("Judging flashes", i + 1, count);
    }
    if (ok) print_tally(&tally, design_protocol(design));
    arena_release(&tally.arena);
    return ok;
}
