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
} Track;

struct Tracks {
    const Adaptive *rule; // NULL for constant stimuli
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

Tracks *tracks_create(const Protocol *protocol) {
    Tracks *tracks = NEW(Tracks, 1);
    tracks->rule = protocol->adaptive;
    return tracks;
}

void tracks_destroy(Tracks *tracks) {
    if (!tracks) return;
    for (size_t i = 0; i < tracks->count; i++) quest_destroy(tracks->tracks[i].quest);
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
    double easiest = ease_of(rule, rule->lower_is_easier ? rule->low : rule->high);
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
    if (track->quest)
        quest_learn(track->quest, ease_of(rule, adaptive_level_of(rule, &trial->params)), right);
    else
        staircase_learn(&track->staircase, right);
}

double tracks_threshold(const Tracks *tracks, int number) {
    if (number <= 0 || (size_t)number > tracks->count) return NAN;
    const Track *track = &tracks->tracks[number - 1];
    if (!track->answered) return NAN;
    double ease =
        track->quest ? quest_threshold_db(track->quest) : staircase_threshold(&track->staircase);
    return level_at(tracks->rule, ease);
}
