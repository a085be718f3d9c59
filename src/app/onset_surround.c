#include "app/onset_surround.h"

double onset_surround_contrast(Renderer *renderer, const Stage *stage, double frame_s) {
    Scene onset; // a frame shows the middle of its time on the screen
    scene_at(stage, frame_s / 2, frame_s, &onset);
    return renderer_measure_surround_contrast(renderer, &onset);
}
