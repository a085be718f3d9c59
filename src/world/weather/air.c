#include "world/weather/air.h"

#include <math.h>

static const double CLEAR_VISIBILITY_M = 10000;

double air_extinction_per_m(double visibility_m) {
    return log(20.0) / visibility_m;
}

double air_transmittance(double distance_m, double visibility_m) {
    return exp(-air_extinction_per_m(visibility_m) * distance_m);
}

// An empirical power law in the snow's mass per volume: R mm/h falling at 1 m/s is R / 3.6 g/m^3.
double air_snow_extinction_per_m(double snow_mm_h) {
    return 10.36e-3 * pow(snow_mm_h / 3.6, 0.7776);
}

// A drop much larger than the wavelength removes twice its cross-section. Over Marshall and
// Palmer's sizes, N(D) = N0 exp(-L D), that sums to pi N0 / L^3, in mm^2 per m^3.
double air_rain_extinction_per_m(double rain_mm_h) {
    return M_PI * 8000 * pow(rain_mm_h, 3 * 0.21) / pow(4.1, 3) * 1e-6;
}

double air_visibility_m(double snow_mm_h, double rain_mm_h) {
    double extinction_per_m =
        air_snow_extinction_per_m(snow_mm_h) + air_rain_extinction_per_m(rain_mm_h);
    return log(20.0) / fmax(extinction_per_m, air_extinction_per_m(CLEAR_VISIBILITY_M));
}
