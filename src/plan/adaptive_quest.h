// QUEST+ (Watson 2017) for a Weibull threshold and slope. Levels are in dB above the hardest one,
// and thresholds share their grid. A point of equality is the middle of a logistic function.
#pragma once

#include "protocol/adaptive.h"

typedef struct Quest Quest;

Quest *quest_create(const Adaptive *rule, double span_db);
void quest_destroy(Quest *quest); // takes NULL

// The level whose answer is expected to leave the least entropy.
double quest_next_db(const Quest *quest);
// `right` is 1, 0, or a share of a right answer.
void quest_learn(Quest *quest, double level_db, double right);
// How far above its threshold the rule's first Weibull function gives this share of right answers.
// Not finite for a share that it never gives.
double quest_offset_db(const Adaptive *rule, double share_right);
// The most probable threshold, over all slopes.
double quest_threshold_db(const Quest *quest);
