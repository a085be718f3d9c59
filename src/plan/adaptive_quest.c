#include "plan/adaptive_quest.h"

#include <math.h>

#include "base/memory.h"

typedef struct {
    double right;   // the chance of a right answer
    double entropy; // of that answer
} Prediction;

struct Quest {
    const Adaptive *rule;
    size_t level_count;
    double step_db;
    double *posterior; // [slope][threshold]
    // [slope][level - threshold + level_count - 1]: on one even grid only the difference matters.
    Prediction *predictions;
};

static double chance_right(const Adaptive *rule, double slope, double above_threshold_db) {
    double power = pow(10, slope * above_threshold_db / 20);
    // A logistic function is half way up at its threshold, whatever its slope. Weibull's is not.
    double missed = rule->seeks_equality ? 1 / (1 + power) : exp(-power);
    double chance = 1 - rule->lapse - (1 - rule->lapse - rule->guess) * missed;
    // With no lapses or no guesses, one surprise would otherwise rule out every threshold.
    return fmin(fmax(chance, 1e-9), 1 - 1e-9);
}

double quest_offset_db(const Adaptive *rule, double share_right) {
    if (rule->seeks_equality) return 0;
    double missed = (1 - rule->lapse - share_right) / (1 - rule->lapse - rule->guess);
    return 20 * log10(-log(missed)) / rule->slopes[0];
}

static double likelihood(double chance, double right) {
    if (right == 0 || right == 1) return right == 1 ? chance : 1 - chance;
    return pow(chance, right) * pow(1 - chance, 1 - right);
}

static double binary_entropy(double chance) {
    return -chance * log(chance) - (1 - chance) * log(1 - chance);
}

Quest *quest_create(const Adaptive *rule, double span_db) {
    size_t levels = (size_t)rule->levels, differences = 2 * levels - 1;
    Quest *quest = NEW(Quest, 1);
    *quest = (Quest){.rule = rule,
                     .level_count = levels,
                     .step_db = span_db / (double)(levels - 1),
                     .posterior = NEW(double, rule->slope_count *levels),
                     .predictions = NEW(Prediction, rule->slope_count * differences)};
    for (size_t s = 0; s < rule->slope_count; s++) {
        for (size_t t = 0; t < levels; t++)
            quest->posterior[s * levels + t] = 1 / (double)(rule->slope_count * levels);
        for (size_t d = 0; d < differences; d++) {
            double above_db = ((double)d - (double)(levels - 1)) * quest->step_db;
            double right = chance_right(rule, rule->slopes[s], above_db);
            quest->predictions[s * differences + d] = (Prediction){right, binary_entropy(right)};
        }
    }
    return quest;
}

void quest_destroy(Quest *quest) {
    if (!quest) return;
    free(quest->posterior);
    free(quest->predictions);
    free(quest);
}

// The expected entropy after a trial is today's entropy less this mutual information,
// H(answer) - E[H(answer | threshold, slope)], which needs no logarithm in its sum.
static double information_at(const Quest *quest, size_t level) {
    size_t levels = quest->level_count;
    Prediction mean = {0};
    for (size_t s = 0; s < quest->rule->slope_count; s++) {
        const Prediction *predictions = quest->predictions + s * (2 * levels - 1);
        for (size_t t = 0; t < levels; t++) {
            double belief = quest->posterior[s * levels + t];
            Prediction prediction = predictions[level + levels - 1 - t];
            mean.right += belief * prediction.right;
            mean.entropy += belief * prediction.entropy;
        }
    }
    return binary_entropy(mean.right) - mean.entropy;
}

double quest_next_db(const Quest *quest) {
    size_t best = 0;
    double most = -INFINITY;
    for (size_t level = 0; level < quest->level_count; level++) {
        double information = information_at(quest, level);
        if (information > most) {
            most = information;
            best = level;
        }
    }
    return (double)best * quest->step_db;
}

void quest_learn(Quest *quest, double level_db, double right) {
    size_t levels = quest->level_count, count = quest->rule->slope_count * levels;
    double total = 0;
    // A level that the track chose lies on the grid, whose chances are known. A pilot's may not.
    double place = round(level_db / quest->step_db);
    bool on_grid =
        place >= 0 && place < (double)levels && fabs(level_db / quest->step_db - place) < 1e-4;
    for (size_t s = 0; s < quest->rule->slope_count; s++) {
        const Prediction *predictions = quest->predictions + s * (2 * levels - 1);
        for (size_t t = 0; t < levels; t++) {
            double chance = on_grid ? predictions[(size_t)place + levels - 1 - t].right
                                    : chance_right(quest->rule, quest->rule->slopes[s],
                                                   level_db - (double)t * quest->step_db);
            quest->posterior[s * levels + t] *= likelihood(chance, right);
            total += quest->posterior[s * levels + t];
        }
    }
    for (size_t i = 0; i < count; i++) quest->posterior[i] /= total;
}

double quest_threshold_db(const Quest *quest) {
    size_t best = 0;
    double most = 0;
    for (size_t t = 0; t < quest->level_count; t++) {
        double belief = 0;
        for (size_t s = 0; s < quest->rule->slope_count; s++)
            belief += quest->posterior[s * quest->level_count + t];
        if (belief > most) {
            most = belief;
            best = t;
        }
    }
    return (double)best * quest->step_db;
}
