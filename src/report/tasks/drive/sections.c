#include "report/tasks/drive/drive.h"

#include "base/memory.h"

// The first of each is shown, and the rest are folded away.
static const struct {
    const char *heading, *gist, *meaning;
    DriveMeasure first, last;
} SECTIONS[] = {
    {"Braking", "how soon the pedals moved",
     "These count from the onset. A drive in which the brake was never touched, or was down "
     "already, has no brake time, so read the mean beside the share that has one.",
     DRIVE_BRAKE_TIME, DRIVE_BRAKED},
    {"Closest approach", "the smallest time to collision and gap",
     "The time to collision is the distance between the bumpers over the closing speed. It is 0 in "
     "a collision, and missing where the gap never closed.",
     DRIVE_LEAST_TTC, DRIVE_LEAST_GAP},
    {"Headway", "the gap, the speed and the time out of sight",
     "The time headway is the gap over the subject's speed, as a mean from the onset on.",
     DRIVE_HEADWAY, DRIVE_OUT_OF_SIGHT},
    {"Lane keeping", "how much the car wandered",
     "This is the standard deviation of the car's place in its lane. It grows with a drive's "
     "length, "
     "so it is too small for a drive that was cut short.",
     DRIVE_LANE_SD, DRIVE_LANE_SD},
    {"Probes", "attention to spare",
     "A press from 100 to 2500 ms after a probe is a hit, and only hits have a time.",
     DRIVE_PROBE_TIME, DRIVE_PROBE_HITS},
    {"Following", "coherence, gain and delay",
     "These set the subject's speed against the plow's, at the frequencies at which that wandered. "
     "Coherence is 1 for perfect following, and is too high in a short drive. A gain above 1 "
     "overshoots. Gain and delay mean little where coherence is low.",
     DRIVE_COHERENCE, DRIVE_DELAY},
};

static void add_ends(const Chapter *chapter, size_t row, Side side) {
    static const Outcome ENDS[] = {OUTCOME_LEFT_ROAD, OUTCOME_PASSED};
    Arena *arena = chapter->arena;
    TrialSet set = breakdown_trials(chapter->conditions, row, side);
    size_t drives = 0, collisions = drive_count_ends(set, OUTCOME_COLLISION, &drives);
    Estimate share = drive_collision_rate(set);
    html_row(chapter->html, chapter_row_label(chapter, row), NULL);
    html_cell(chapter->html, wording_whole(arena, drives), NULL);
    html_cell(chapter->html, wording_whole(arena, collisions), NULL);
    html_cell(chapter->html, wording_fixed(arena, 100 * share.mean, 1),
              arena_printf(arena, "%s to %s", wording_fixed(arena, 100 * share.low, 1),
                           wording_fixed(arena, 100 * share.high, 1)));
    for (size_t i = 0; i < COUNT_OF(ENDS); i++)
        html_cell(chapter->html, wording_whole(arena, drive_count_ends(set, ENDS[i], &drives)),
                  NULL);
}

static void add_end_table(const Chapter *chapter, Side side, const char *caption) {
    html_table_begin(chapter->html, caption,
                     (const char *[]){"Condition", "Drives", "Collisions", "Rate (%)",
                                      "Left the road", "Drew level", NULL});
    for (size_t row = 0; row < chapter->conditions->grouping->count; row++)
        if (breakdown_trials(chapter->conditions, row, side).count > 0)
            add_ends(chapter, row, side);
    html_table_end(chapter->html);
}

static void add_end_tables(const Chapter *chapter) {
    const DriveResults *own = chapter->own;
    add_end_table(chapter, own->side, "How the pooled drives ended, with Wilson 95% intervals");
    html_element(chapter->html, "p class=note",
                 "These intervals take the drives to be independent. They are too short where "
                 "subjects differ, but they exist where nobody collided.");
    for (Side side = SIDE_WITHDRAW; side <= SIDE_CATCH && own->side == SIDE_APPROACH; side++) {
        size_t count = 0;
        for (size_t row = 0; row < chapter->conditions->grouping->count; row++)
            count += breakdown_trials(chapter->conditions, row, side).count;
        if (count == 0) continue;
        const char *title = arena_printf(chapter->arena, "%s in which the speed %s",
                                         wording_count(chapter->arena, count, "drive"),
                                         side == SIDE_CATCH ? "never changed" : "rose");
        html_fold_begin(chapter->html, title);
        add_end_table(chapter, side, "How they ended. They count in no other measure");
        html_fold_end(chapter->html);
    }
}

static void section_collisions(const Chapter *chapter) {
    const DriveResults *own = chapter->own;
    Html *html = chapter->html;
    html_section_begin(html, "Collisions", NULL);
    note_reference(chapter);
    note_pooling(chapter);
    bool any = own->of[DRIVE_IMPACT]->has_values;
    if (any) comparison_show(html, own->of[DRIVE_COLLISIONS], "Collisions");
    add_end_tables(chapter);
    html_section_end(html);
    if (!any) return;
    html_section_begin(html, "Impact speed", NULL);
    html_element(html, "p",
                 "Over all drives, one without a collision counts as 0, so every subject has a "
                 "value. The mean in collisions alone cannot compare conditions fairly: one that "
                 "prevents the gentlest collisions raises it.");
    comparison_show(html, own->of[DRIVE_IMPACT_OR_ZERO], "Impact speed over all drives");
    comparison_table(html, own->of[DRIVE_IMPACT], "Impact speed in collisions");
    html_section_end(html);
}

void drive_write_sections(const Chapter *chapter) {
    const DriveResults *own = chapter->own;
    if (!own->of[DRIVE_COLLISIONS]->has_values) return;
    section_collisions(chapter);
    section_drive_traces(chapter);
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++) {
        const Comparison *lead = own->of[SECTIONS[i].first];
        bool has_values = false;
        for (DriveMeasure m = SECTIONS[i].first; m <= SECTIONS[i].last; m++)
            has_values |= own->of[m]->has_values;
        if (!has_values) continue;
        html_section_begin(chapter->html, SECTIONS[i].heading, SECTIONS[i].gist);
        html_element(chapter->html, "p", "%s", SECTIONS[i].meaning);
        comparison_show(chapter->html, lead,
                        wording_capitalised(chapter->arena, lead->measure->name));
        for (DriveMeasure m = SECTIONS[i].first + 1; m <= SECTIONS[i].last; m++)
            comparison_fold(chapter->html, own->of[m]);
        html_section_end(chapter->html);
    }
}
