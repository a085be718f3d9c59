#include "stats/signal.h"

#include <math.h>

#include "stats/numerics.h"

// The log-linear rule adds half a trial to each count, so that a perfect score has a finite z.
static double z_of(double yes, double trials) {
    return trials > 0 ? normal_quantile((yes + 0.5) / (trials + 1)) : NAN;
}

Sensitivity signal_sensitivity(double hits, double signals, double false_alarms, double noises) {
    double z_hits = z_of(hits, signals), z_false = z_of(false_alarms, noises);
    return (Sensitivity){z_hits - z_false, -(z_hits + z_false) / 2};
}
