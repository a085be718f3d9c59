#include "plan/adaptive.h"

#include "base/maths.h"
#include "base/memory.h"
#include "base/random.h"
#include "plan/adaptive_quest.h"
#include "plan/adaptive_staircase.h"

// The Weibull function is written in dB, so QUEST+ lays a linear range over this many.
static const double LINEAR_RANGE_DB = 40;

typedef struct {
    bool begun, answered;
    Staircase staircase;
    Quest *quest; // NULL for a staircase
    Quest *fit;   // told of each timeout as half a right answer; NULL where none is fitted
} Track;

struct Tracks {
    const Adaptive *rule; // NULL for constant stimuli
    Adaptive fit_rule;
    double fit_offset_db; // from the fit's threshold to the rule's
    size_t count, capacity;
    Track *tracks;
};

// Both methods work on "ease": how far a level lies above the hardest one, on the track's scale.

static double hardest_level(const Adaptive *rule) {
    return rule->lower_is_easier ? rule->high : rule->low;
}

static double ease_per_unit(const Adaptive *rule) {
    double sign = rule->lower_is_easier ? -1 : 1;
    if (rule->log_scale) return sign * 20;
    if (rule->method == ADAPTIVE_STAIRCASE) return sign;
    return sign * LINEAR_RANGE_DB / (rule->high - rule->low);
}

static double ease_of(const Adaptive *rule, double level) {
    double hardest = hardest_level(rule);
    return ease_per_unit(rule) * (rule->log_scale ? log10(level / hardest) : level - hardest);
}

static double level_at(const Adaptive *rule, double ease) {
    double hardest = hardest_level(rule), units = ease / ease_per_unit(rule);
    double level = rule->log_scale ? hardest * pow(10, units) : hardest + units;
    // Rounded, so that a level that is reached twice is the same number both times.
    return clamp(round(level * 1e9) / 1e9, rule->low, rule->high);
}

static double easiest_ease(const Adaptive *rule) {
    return ease_of(rule, rule->lower_is_easier ? rule->low : rule->high);
}

double tracks_target(const Adaptive *rule) {
    if (rule->method == ADAPTIVE_STAIRCASE) return staircase_target(rule);
    return 1 - rule->lapse - (1 - rule->lapse - rule->guess) / (rule->seeks_equality ? 2 : M_E);
}

// A staircase's reversals follow the coin, so its answers are fitted as those of QUEST+ are.
static void prepare_fit(Tracks *tracks) {
    tracks->fit_rule = *tracks->rule;
    if (tracks->rule->method == ADAPTIVE_QUEST_PLUS) return;
    tracks->fit_rule.method = ADAPTIVE_QUEST_PLUS;
    tracks->fit_rule.levels = ADAPTIVE_LEVEL_LIMIT;
    tracks->fit_offset_db = quest_offset_db(tracks->rule, tracks_target(tracks->rule));
}

bool tracks_fit_timeouts(const Adaptive *rule) {
    const double margin = 0.01; // nearer to its floor or ceiling, the function is too flat
    double target = tracks_target(rule);
    // Only the middle of a comparison's function can be fitted without knowing its slope.
    if (rule->seeks_equality && rule->down != rule->up) return false;
    return rule->timeout_is_guess && target > rule->guess + margin &&
           target < 1 - rule->lapse - margin;
}

Tracks *tracks_create(const Protocol *protocol) {
    Tracks *tracks = NEW(Tracks, 1);
    tracks->rule = protocol->adaptive;
    if (tracks->rule && tracks_fit_timeouts(tracks->rule)) prepare_fit(tracks);
    return tracks;
}

void tracks_destroy(Tracks *tracks) {
    if (!tracks) return;
    for (size_t i = 0; i < tracks->count; i++) {
        quest_destroy(tracks->tracks[i].quest);
        quest_destroy(tracks->tracks[i].fit);
    }
    free(tracks->tracks);
    free(tracks);
}

// NULL for a trial without one.
static Track *track_of(Tracks *tracks, const Trial *trial) {
    const Adaptive *rule = tracks->rule;
    if (!rule || trial->track <= 0) return NULL;
    RESERVE(tracks->tracks, tracks->capacity, (size_t)trial->track);
    while (tracks->count < (size_t)trial->track) tracks->tracks[tracks->count++] = (Track){0};

    Track *track = &tracks->tracks[trial->track - 1];
    if (track->begun) return track;
    track->begun = true;
    if (tracks_fit_timeouts(rule))
        track->fit = quest_create(&tracks->fit_rule, easiest_ease(&tracks->fit_rule));
    double easiest = easiest_ease(rule);
    if (rule->method == ADAPTIVE_QUEST_PLUS)
        track->quest = quest_create(rule, easiest);
    else
        track->staircase =
            (Staircase){.rule = rule, .ease = ease_of(rule, rule->start), .easiest = easiest};
    return track;
}

void tracks_set_level(Tracks *tracks, Trial *trial) {
    const Track *track = track_of(tracks, trial);
    if (!track) return;
    double ease = track->quest ? quest_next_db(track->quest) : track->staircase.ease;
    adaptive_set_level(tracks->rule, &trial->params, level_at(tracks->rule, ease));
}

TrackAnswer track_answer(const Protocol *protocol, const TrialRecord *completed) {
    if (completed->outcome == OUTCOME_TIMEOUT) return ANSWER_NONE;
    if (protocol->adaptive && protocol->adaptive->seeks_equality)
        return completed->chose_test > 0 ? ANSWER_RIGHT : ANSWER_WRONG;
    if (completed->outcome == OUTCOME_ANSWERED) return ANSWER_NONE;
    return outcome_is_right(completed->outcome) ? ANSWER_RIGHT : ANSWER_WRONG;
}

static bool counts_as_right(const Adaptive *rule, const Trial *trial, TrackAnswer answer) {
    if (answer != ANSWER_NONE || !rule->timeout_is_guess) return answer == ANSWER_RIGHT;
    // Tossed from the trial's seed, so that it falls the same way after a resumption.
    Random coin = random_stream(trial->seed, "timeout guess");
    return random_below(&coin, 2) == 0;
}

void tracks_learn(Tracks *tracks, const Trial *trial, TrackAnswer answer) {
    Track *track = track_of(tracks, trial);
    if (!track) return;
    const Adaptive *rule = tracks->rule;
    bool right = counts_as_right(rule, trial, answer);
    track->answered = true;
    double level = adaptive_level_of(rule, &trial->params);
    if (track->fit)
        quest_learn(track->fit, ease_of(&tracks->fit_rule, level),
                    answer == ANSWER_NONE ? 0.5 : right);
    if (track->quest)
        quest_learn(track->quest, ease_of(rule, level), right);
    else
        staircase_learn(&track->staircase, right);
}

double tracks_threshold(const Tracks *tracks, int number) {
    if (number <= 0 || (size_t)number > tracks->count) return NAN;
    const Track *track = &tracks->tracks[number - 1];
    if (!track->answered) return NAN;
    if (track->fit)
        return level_at(&tracks->fit_rule, quest_threshold_db(track->fit) + tracks->fit_offset_db);
    double ease =
        track->quest ? quest_threshold_db(track->quest) : staircase_threshold(&track->staircase);
    return level_at(tracks->rule, ease);
}
