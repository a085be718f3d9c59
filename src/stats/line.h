// A straight line by least squares.
#pragma once

#include <stddef.h>

// Starts as {0}, and takes a point at a time.
typedef struct {
    size_t n;
    double mean_x, mean_y;
    double xx, xy, yy; // sums of products about the means
} LineFit;

void line_add(LineFit *line, double x, double y); // passes over a point that is not finite
double line_slope(const LineFit *line);           // NAN until x has varied
// About the line, or about the mean where x has not varied. NAN with too few points.
double line_residual_sd(const LineFit *line);
double line_at(const LineFit *line, double x);
