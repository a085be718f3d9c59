// The vehicle's contrast against what lies around it in a picture.
#pragma once

// Both images are width * height. The surround is what the vehicle leaves uncovered of its
// bounding rectangle, grown on each side by a quarter of its width. NAN when it is out of sight.
double surround_contrast(const float *luminance, const float *coverage, int width, int height);
// The root mean square contrast against `horizon` of a picture without the vehicle, over the pixels
// that the vehicle would cover.
double backdrop_contrast(const float *luminance, const float *coverage, int width, int height,
                         double horizon);
