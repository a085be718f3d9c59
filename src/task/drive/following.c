// Welch's method, at just the waves' own frequencies: Hann windows, half overlapped, each with its
// mean removed.
#include "task/drive/following.h"

#include <assert.h>
#include <complex.h>
#include <math.h>

typedef struct {
    double plow, own;     // powers
    double complex cross; // whose angle is the subject's phase less the plow's
} Spectra;

double following_segment_s(const SpeedWaves *waves) {
    double slowest_hz = INFINITY;
    for (size_t i = 0; i < waves->count; i++) slowest_hz = fmin(slowest_hz, waves->items[i].hz);
    return 2 / slowest_hz;
}

static void add_segment(Spectra *sum, const DriveRow *rows, size_t length, double hz) {
    double plow_mean = 0, own_mean = 0;
    for (size_t i = 0; i < length; i++) {
        plow_mean += rows[i].plow_speed_mps / (double)length;
        own_mean += rows[i].speed_mps / (double)length;
    }
    double complex plow = 0, own = 0, wave = 1, window = 1;
    double complex wave_step = cexp(-2 * M_PI * I * hz / DRIVE_ROWS_PER_S);
    double complex window_step = cexp(2 * M_PI * I / (double)length);
    for (size_t i = 0; i < length; i++) {
        double complex weight = (1 - creal(window)) / 2 * wave;
        plow += (rows[i].plow_speed_mps - plow_mean) * weight;
        own += (rows[i].speed_mps - own_mean) * weight;
        wave *= wave_step;
        window *= window_step;
    }
    sum->plow += creal(plow * conj(plow));
    sum->own += creal(own * conj(own));
    sum->cross += conj(plow) * own;
}

Following following_measure(const DriveRow *rows, size_t count, const SpeedWaves *waves) {
    // A subject whose speed swings by less than this share of the plow's has no delay to speak of.
    const double LEAST_GAIN = 1e-6;
    assert(waves->count > 0);
    size_t hop = (size_t)round(following_segment_s(waves) * DRIVE_ROWS_PER_S / 2), length = 2 * hop;
    if (count < length) return (Following){NAN, NAN, NAN};
    Following sum = {0};
    double weights = 0;
    for (size_t i = 0; i < waves->count; i++) {
        double hz = waves->items[i].hz, weight = waves->items[i].mph * waves->items[i].mph;
        Spectra spectra = {0};
        for (size_t first = 0; first + length <= count; first += hop)
            add_segment(&spectra, rows + first, length, hz);
        double gain = cabs(spectra.cross) / spectra.plow;
        // A driver lags, so the phase is read as from a quarter cycle ahead to three behind.
        double lag_rad = M_PI / 2 - carg(spectra.cross * I);
        bool responds = gain > LEAST_GAIN;
        sum.coherence += responds ? weight * gain * cabs(spectra.cross) / spectra.own : 0;
        sum.gain += weight * gain;
        sum.delay_s += responds ? weight * lag_rad / (2 * M_PI * hz) : NAN;
        weights += weight;
    }
    return (Following){count < length + hop ? NAN : sum.coherence / weights, sum.gain / weights,
                       sum.delay_s / weights};
}
