#include "render/surround.h"

#include <math.h>

#include "world/view.h"

static PixelRect surround_rect(const float *coverage, int width, int height) {
    int left = width, right = -1, bottom = height, top = -1;
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            if (coverage[y * width + x] <= 0) continue;
            left = x < left ? x : left, right = x > right ? x : right;
            bottom = y < bottom ? y : bottom, top = y;
        }
    if (right < 0) return (PixelRect){0};
    int margin = 1 + (right - left) / 4;
    int x = (int)fmax(left - margin, 0), y = (int)fmax(bottom - margin, 0);
    return (PixelRect){x, y, (int)fmin(right + 1 + margin, width) - x,
                       (int)fmin(top + 1 + margin, height) - y};
}

double surround_contrast(const float *luminance, const float *coverage, int width, int height) {
    PixelRect rect = surround_rect(coverage, width, height);
    double around = 0, around_count = 0, covered = 0, area = 0, squares = 0;
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++) {
            double share = coverage[y * width + x], light = luminance[y * width + x];
            if (share <= 0) around += light, around_count++;
            covered += share * light;
            area += share;
            squares += share * share;
        }
    if (area <= 0 || around <= 0) return NAN;
    around /= around_count;
    // Least squares of pixel = around + share * (vehicle - around), so that edges count fairly.
    return (covered - area * around) / (squares * around);
}

double backdrop_contrast(const float *luminance, const float *coverage, int width, int height,
                         double horizon) {
    double squares = 0, area = 0;
    for (int i = 0; i < width * height; i++) {
        double contrast = luminance[i] / horizon - 1;
        squares += coverage[i] * contrast * contrast;
        area += coverage[i];
    }
    return area > 0 ? sqrt(squares / area) : NAN;
}
