#include "store/dataset/thresholds.h"

#include <math.h>

#include "plan/adaptive.h"
#include "protocol/adaptive.h"

// 0 for a trial that is on no track.
static int track_of(const DatasetRow *row) {
    const Trial *trial = &row->record.trial;
    bool on_one = trial->track > 0 && trial->track <= ADAPTIVE_TRACK_LIMIT;
    return on_one && trial->phase == PHASE_MAIN ? trial->track : 0;
}

// The tracks are run again from the answers, so that their estimates are the session's own. One
// that stopped before half way has hardly left its start, and gives no threshold.
void thresholds_fill(const Protocol *protocol, DatasetRow *rows, size_t count) {
    for (size_t i = 0; i < count; i++) rows[i].track_threshold = NAN;
    if (!protocol || !protocol->adaptive) return;
    Tracks *tracks = tracks_create(protocol);
    int steps[ADAPTIVE_TRACK_LIMIT + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        const TrialRecord *record = &rows[i].record;
        if (!track_of(&rows[i]) || !outcome_completes(record->outcome)) continue;
        steps[record->trial.track]++;
        tracks_learn(tracks, &record->trial, track_answer(protocol, record));
    }
    double thresholds[ADAPTIVE_TRACK_LIMIT + 1];
    for (int track = 0; track <= ADAPTIVE_TRACK_LIMIT; track++)
        thresholds[track] =
            2 * steps[track] >= protocol->adaptive->trials ? tracks_threshold(tracks, track) : NAN;
    for (size_t i = 0; i < count; i++) rows[i].track_threshold = thresholds[track_of(&rows[i])];
    tracks_destroy(tracks);
}
