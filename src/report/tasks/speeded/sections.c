#include "report/tasks/speeded/speeded.h"

#include "protocol/adaptive.h"

static void add_second_way(const Chapter *chapter, const Comparison *without_wrong) {
    if (!without_wrong || !without_wrong->has_values) return;
    const char *title = wording_capitalised(chapter->arena, without_wrong->measure->name);
    html_fold_begin(chapter->html, title);
    html_element(chapter->html, "p",
                 "Above, a wrong answer means that the change had not been seen yet, so a slip "
                 "onto the wrong key counts as a slow detection. Here wrong answers are left out, "
                 "so lucky guesses count as fast ones. A result is safe when both ways give it.");
    comparison_table(chapter->html, without_wrong, title);
    comparison_anova_table(chapter->html, without_wrong);
    html_fold_end(chapter->html);
}

void section_distance_closed(const Chapter *chapter, bool is_open) {
    const SpeededResults *own = chapter->own;
    Html *html = chapter->html;
    if (!own->closed->has_values) return;
    html_section_begin(html, own->closed->has_differences ? "Extra metres closed" : "Metres closed",
                       is_open ? NULL : "what the delay costs");
    html_element(html, "p",
                 "On approach trials the gap shrinks until the subject responds. This is the "
                 "distance that the slowing takes off it, from the onset to the right key going "
                 "down. A trial that timed out counts with all that had closed by %s s. Braking "
                 "distance is not included.",
                 wording_brief(chapter->arena, chapter->conditions->limit_s, 3));
    note_reference(chapter);
    tracks_warn_of_unlike_levels(chapter);
    comparison_show(html, own->closed, "Metres closed before a right answer");
    add_second_way(chapter, own->closed_without_wrong);
    html_section_end(html);
}

void section_reaction_time(const Chapter *chapter, bool is_open) {
    const SpeededResults *own = chapter->own;
    Html *html = chapter->html;
    if (!own->time->has_values) return;
    html_section_begin(html, "Reaction time", is_open ? NULL : "means, differences and ANOVA");
    html_element(html, "p",
                 "This is the time from the onset to the right key going down. Each subject's "
                 "value is a Kaplan–Meier mean, restricted to %s s. A timeout%s shows only that "
                 "the right answer had not come yet, so it is kept as a censored time: it counts "
                 "as the mean of that subject's longer times, or as %s s if there are none.",
                 wording_brief(chapter->arena, chapter->conditions->limit_s, 3),
                 own->time_without_wrong ? " or a wrong answer" : "",
                 wording_brief(chapter->arena, chapter->conditions->shortest_timeout_s, 3));
    if (is_open) note_reference(chapter);
    note_pooling(chapter);
    tracks_warn_of_unlike_levels(chapter);
    comparison_show(html, own->time, "Reaction time");
    add_second_way(chapter, own->time_without_wrong);
    html_section_end(html);
}

void section_accuracy(const Chapter *chapter, const char *heading, const char *meaning) {
    const SpeededResults *own = chapter->own;
    Html *html = chapter->html;
    if (chapter->cohort->tally.completed == 0) return;
    html_section_begin(html, heading, "how often a change was seen");
    if (own->accuracy->has_values) html_element(html, "p", "%s", meaning);
    comparison_show(html, own->accuracy,
                    wording_capitalised(chapter->arena, own->accuracy->measure->name));
    if (own->false_alarms->has_values)
        html_element(html, "p",
                     "On catch trials the speed never changed, so any answer is a false alarm. "
                     "Where there are many, short reaction times owe something to guessing.");
    comparison_show(html, own->false_alarms, "False alarms");
    html_section_end(html);
}

static void add_sensitivity(Html *html, const Comparison *d_prime, const Comparison *criterion,
                            const char *meaning) {
    if (!d_prime || !d_prime->has_values) return;
    html_element(html, "p", "%s", meaning);
    comparison_show(html, d_prime, d_prime->measure->name);
    comparison_table(html, criterion, wording_capitalised(html->arena, criterion->measure->name));
    comparison_anova_table(html, criterion);
    comparison_subject_table(html, criterion);
}

void section_sensitivity(const Chapter *chapter) {
    const SpeededResults *own = chapter->own;
    if (!own->detection_d_prime->has_values && !(own->d_prime && own->d_prime->has_values)) return;
    html_section_begin(chapter->html, "Sensitivity and bias", "d′ and the criterion");
    tracks_warn_of_unlike_levels(chapter);
    add_sensitivity(chapter->html, own->d_prime, own->criterion,
                    "How well was approach told from withdrawal? A hit is “approach” on an "
                    "approach, and a false alarm is “approach” on a withdrawal. A timeout counts "
                    "as half of each answer. A positive criterion leans toward “withdrawal”.");
    add_sensitivity(chapter->html, own->detection_d_prime, own->detection_criterion,
                    "How well was a change told from none? A hit is any press after a change, and "
                    "a false alarm is one on a catch trial. A positive criterion leans toward "
                    "waiting.");
    html_element(chapter->html, "p class=note",
                 "Half a trial is added to each count, so that a perfect score gives a finite d′. "
                 "That d′ then depends on the number of trials, and is a lower bound.");
    html_section_end(chapter->html);
}

void section_psychometric(const Chapter *chapter) {
    const Adaptive *adaptive = chapter->cohort->adaptive;
    Html *html = chapter->html;
    if (chapter->curves_count == 0) return;
    html_section_begin(html, "Psychometric functions", "each subject's fit, and the pooled one");
    html_element(html, "p",
                 "These are maximum-likelihood fits with a lapse rate of 2%%. The floor is a half "
                 "when subjects guess, and lower when they wait out the trial. A timeout counts as "
                 "%s. Pooling subjects makes a curve shallower than any one subject's, so only "
                 "their own fits have intervals.",
                 adaptive && adaptive->timeout_is_guess ? "half a right answer" : "a wrong answer");
    if (adaptive)
        html_element(html, "p",
                     "The tracks held each subject near their own threshold, which says little "
                     "about the slope. Quote the tracks' thresholds.");
    for (size_t i = 0; i < chapter->curves_count; i++) {
        const Curves *curves = chapter->curves[i];
        if (!curves->any_found) {
            html_element(html, "p", "Against %s, no pooled curve fits better than a flat line.",
                         wording_name(chapter->arena, curves->def.parameter));
            continue;
        }
        curves_plot(html, curves, chapter->task->right_answers);
        curves_pooled_table(html, curves);
        curves_subject_table(html, curves);
    }
    html_section_end(html);
}

void section_looming(const Chapter *chapter) {
    const SpeededResults *own = chapter->own;
    Html *html = chapter->html;
    if (!own->looming->has_values) return;
    html_section_begin(html, "Looming at the response", "the rate of growth");
    html_element(html, "p",
                 "This is how fast the vehicle's body was growing or shrinking in the subject's "
                 "view when the right key went down, in milliradians a second. Only right answers "
                 "have such a moment, so read it beside their share. It includes the time to "
                 "press, and the speed change and the gap set much of it: it is no threshold.");
    comparison_show(html, own->looming, "Looming rate at a right answer");
    html_section_end(html);
}
