// QUEST+ (Watson 2017) for a Weibull threshold and slope. Levels are in dB above the hardest one,
// and thresholds share their grid.
#pragma once

#include "protocol/adaptive.h"

typedef struct Quest Quest;

Quest *quest_create(const Adaptive *rule, double span_db);
void quest_destroy(Quest *quest); // takes NULL

// The level whose answer is expected to leave the least entropy.
double quest_next_db(const Quest *quest);
void quest_learn(Quest *quest, double level_db, bool right);
// The most probable threshold, over all slopes.
double quest_threshold_db(const Quest *quest);
