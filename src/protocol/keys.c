#include "protocol/keys.h"

#include "protocol/protocol.h"

#define SECTION(key, help)                                                                         \
    { .name = (key), .sentence = (help) }
#define FIELD(field, kind, from, to, otherwise, help)                                              \
    { #field, (help), (kind), offsetof(Protocol, field), (from), (to), (otherwise) }

static const ProtocolKey KEYS[] = {
    SECTION("$schema", "A JSON Schema file, for an editor's completion."),
    SECTION("plowlab", "The version of the protocol format."),
    SECTION("name", "The study's short name. It defaults to the file's."),
    SECTION("title", "A line that describes the study."),
    SECTION("task", "What the subject does: a kind, or an object with `kind` and its options."),
    SECTION("trial", "Parameters for every trial."),
    SECTION("factors", "Fully crossed: parameters with lists of levels, or named bundles."),
    SECTION("conditions", "A CSV table with a column for each parameter or label, and a row for "
                          "each condition. It is crossed with `factors`."),
    FIELD(repetitions, KEY_INTEGER, 1, LIMIT_TRIALS, 1, "Trials of each cell, over all blocks."),
    FIELD(blocks, KEY_INTEGER, 1, LIMIT_TRIALS, 1, "Blocks, with a break between each two."),
    FIELD(catch_share, KEY_NUMBER, 0, 0.9, 0,
          "Adds trials in which nothing changes, until they are this share of the main trials."),
    SECTION("blocked", "Factors that stay fixed through a block, in a counterbalanced order."),
    SECTION("between", "Factors of which each subject sees one level."),
    FIELD(max_same_answer, KEY_INTEGER, 1, LIMIT_TRIALS, 0,
          "The most trials in a row with the same right answer."),
    SECTION("adaptive", "A staircase or QUEST+ track for each condition."),
    SECTION("reference", "The level of each factor that the report compares the others with."),
    SECTION("exclude", "Rules, fixed in advance, by which the report leaves a subject out."),
    FIELD(practice, KEY_INTEGER, 0, LIMIT_PRACTICE, 0, "Practice trials, with feedback."),
    FIELD(practice_accuracy, KEY_NUMBER, 0, 1, 0,
          "Practice repeats until this share of it is correct."),
    FIELD(max_practice_rounds, KEY_INTEGER, 1, 20, 3, "The most times that practice is run."),
    SECTION("keys", "What the subject presses for each of the task's roles."),
    FIELD(counterbalance_keys, KEY_SWITCH, 0, 1, false,
          "Whether half of the subjects get the keys swapped."),
    FIELD(pause_s, KEY_NUMBER, 0, 60, 1, "The blank field between trials."),
    FIELD(pause_after_timeouts, KEY_INTEGER, 1, LIMIT_TRIALS, 0,
          "Pauses after this many timeouts in a row, as when nobody is at the keys."),
    FIELD(min_rt_s, KEY_NUMBER, 0, 5, 0.1, "A response within this of the onset is early."),
    FIELD(max_repeats, KEY_INTEGER, 0, 20, 3,
          "How often an early or interrupted trial may come back."),
    FIELD(max_dropped_frames, KEY_INTEGER, 0, 100000, -1,
          "A trial that drops more frames than this is repeated."),
    FIELD(flakes, KEY_INTEGER, 0, LIMIT_FLAKES, 100000, "The flake budget, the same on every rig."),
    FIELD(flash_risk_acknowledged, KEY_SWITCH, 0, 1, false,
          "Lets a study run although its flashing fails WCAG 2.3.1."),
    SECTION("instructions",
            "What the subject reads first. A role's name in braces stands for its key."),
    SECTION("phrases", "Everything else that the subject reads, in place of the English."),
    SECTION("font", "A font file or an installed family, for the subject's pages."),
    SECTION("ethics", "The approval number, the consent text and questions for the subject."),
    {0},
};

const ProtocolKey *protocol_keys(void) {
    return KEYS;
}
