#include "render/scenery.h"

void scenery_shoot(Studio *studio, const char *words) {
    studio_use_screen(studio, SCENERY_WIDTH, SCENERY_HEIGHT, 40);
    studio_stage(studio, "gap_m=1000 %s", words);
    studio_shoot(studio, 0);
}

void scenery_look_down(Studio *studio, Vec3 at, double height_m) {
    Pose *eye = &studio->scene.eye;
    Vec3 ahead = vec3_unit((Vec3){-eye->right.y, eye->right.x, 0});
    *eye = (Pose){{at.x, at.y, at.z + height_m}, {ahead.y, -ahead.x, 0}, {0, 0, -1}, ahead};
    studio_draw(studio);
}

void scenery_turn_eye(Studio *studio, double right_rad, double up_rad) {
    Pose *eye = &studio->scene.eye;
    Vec3 right = pose_direction(eye, (Vec3){cos(right_rad), -sin(right_rad), 0});
    Vec3 forward = pose_direction(
        eye, (Vec3){sin(right_rad) * cos(up_rad), cos(right_rad) * cos(up_rad), sin(up_rad)});
    *eye = (Pose){eye->at, right, forward, vec3_cross(right, forward)};
}

PixelRect scenery_ground_pixel(const Studio *studio, double right_m, double ahead_m) {
    double px_per_m = studio_focal_px(studio) / ahead_m;
    return (PixelRect){
        (int)(studio->def.width / 2.0 + right_m * px_per_m),
        (int)(studio->def.height / 2.0 - studio->stage.params.eye_height_m * px_per_m), 1, 1};
}

Color scenery_mean_color(const Studio *studio, PixelRect rect) {
    Color sum = {0};
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++)
            sum = color_add(sum, studio_color(studio, x, y));
    return color_scale(sum, 1.0 / (rect.width * rect.height));
}
