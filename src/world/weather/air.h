// How the air and what falls through it weaken light.
#pragma once

// Koschmieder's law. Visibility is the range at which contrast falls to 5%.
double air_extinction_per_m(double visibility_m);
double air_transmittance(double distance_m, double visibility_m);
double air_snow_extinction_per_m(double snow_mm_h);
double air_rain_extinction_per_m(double rain_mm_h);
// The visibility that this precipitation leaves in otherwise clear air.
double air_visibility_m(double snow_mm_h, double rain_mm_h);
