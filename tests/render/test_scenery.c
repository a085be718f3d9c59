// Nothing in the scenery shimmers, pops in, gapes or hides the plow.
#include "support/check.h"

#include <stdlib.h>

#include "base/memory.h"
#include "render/prepare/landscape/site.h"
#include "render/scenery.h"
#include "world/road/start.h"

enum { WIDTH = SCENERY_WIDTH, HEIGHT = SCENERY_HEIGHT, PIXELS = WIDTH * HEIGHT };

// How many pixels differ from `last` by more than `step`. The frame then replaces it.
static int count_jumps(const Studio *studio, double **last, double step) {
    double *now = studio_luminances(studio);
    int count = 0;
    for (int i = 0; i < PIXELS; i++) count += fabs(now[i] - (*last)[i]) > step;
    free(*last);
    *last = now;
    return count;
}

// In an eighth of a pixel, a smooth edge moves an eighth of its contrast into a pixel. A jagged one
// moves all of it into one pixel in eight.
STUDIO_TEST(edges_glide_when_the_view_moves_by_parts_of_a_pixel) {
    // A few jump still, at the feet of posts and of trees just behind a ridge.
    static const struct {
        const char *words;
        int jumps_allowed; // in 16 frames
    } SCENES[] = {
        {"road=highway-10km start_m=3000 street_lamps=true", 260},
        {"road=highway-10km start_m=7000 snow_depth_cm=0 terrain_relief_m=200", 200},
        {"road=highway-10km start_m=1200 road_surface=bare snow_depth_cm=3 roadside_detail=1",
         600}};
    for (size_t i = 0; i < COUNT_OF(SCENES); i++) {
        scenery_shoot(studio, SCENES[i].words);
        double *last = studio_luminances(studio), step_rad = 0.125 / studio_focal_px(studio);
        int jumps = 0;
        for (int step = 0; step < 16; step++) {
            scenery_turn_eye(studio, step < 8 ? step_rad : 0, step < 8 ? 0 : step_rad);
            studio_draw(studio);
            jumps += count_jumps(studio, &last, 0.2);
        }
        free(last);
        assert_in_range(jumps, 0, SCENES[i].jumps_allowed);
    }
}

// Drawing stops where the fog hides things. As the fog thins, that limit sweeps out over the trees
// and hills as it does when the subject drives at them.
STUDIO_TEST(trees_and_hills_come_out_of_the_fog_gradually) {
    scenery_shoot(studio, "road=highway-10km start_m=3000 visibility_m=60 roadside_detail=1 "
                          "snow_depth_cm=0 exposure=0.8");
    double *last = studio_luminances(studio);
    for (int step = 0; step < 120; step++) {
        studio->stage.params.visibility_m *= 1.005;
        studio_draw(studio);
        assert_int_equal(count_jumps(studio, &last, 0.012), 0); // two grey levels
    }
    free(last);
}

// The mean square change from frame to frame in each half of the picture, as the car creeps on by
// 3 cm a frame. Each pixel is the mean of `fine` by `fine` drawn ones.
static void measure_change(Studio *studio, int fine, double change[2]) {
    double *last = NEW(double, PIXELS);
    studio_use_screen(studio, fine * WIDTH, fine * HEIGHT, 40);
    studio_stage(studio, "road=highway-10km start_m=1966 plow_speed_mph=4 speed_delta_mph=0");
    for (int frame = 0; frame < 5; frame++) {
        studio_shoot(studio, frame / 60.0);
        for (int i = 0; i < PIXELS; i++) {
            PixelRect pixel = {i % WIDTH * fine, i / WIDTH * fine, fine, fine};
            double light = studio_mean_luminance(studio, pixel);
            if (frame > 0) change[i >= PIXELS / 2] += (light - last[i]) * (light - last[i]);
            last[i] = light;
        }
    }
    free(last);
}

// A texture that is read too sparsely changes by more than its motion calls for.
STUDIO_TEST(the_road_and_the_trees_change_no_more_than_in_a_finer_picture) {
    double drawn[2] = {0}, finer[2] = {0};
    measure_change(studio, 1, drawn);
    measure_change(studio, 3, finer);
    print_message("shimmer: the ground changes %.2f times as much, and the trees %.2f\n",
                  sqrt(drawn[0] / finer[0]), sqrt(drawn[1] / finer[1]));
    for (int half = 0; half < 2; half++) assert_true(drawn[half] > 0 && drawn[half] < finer[half]);
}

static double eye_s_m(const Stage *stage, double time_s) {
    Scene scene;
    scene_at(stage, time_s, 0, &scene);
    return scene.eye_s_m;
}

STUDIO_TEST(one_layout_of_the_scenery_serves_a_whole_trial) {
    studio_use_screen(studio, WIDTH, HEIGHT, 40);
    studio_stage(studio, "road=highway-10km start_m=949 plow_speed_mph=100 foreperiod_s=20 "
                         "timeout_s=60 speed_delta_mph=0");
    Site site = {.def = site_def_for(&studio->stage, 949)};
    assert_true(site_serves(&site, eye_s_m(&studio->stage, -20)));
    assert_true(site_serves(&site, eye_s_m(&studio->stage, 60)));
}

// A black plow is black to its last whole pixel, wherever the planner may start it.
static void assert_plow_in_sight(Studio *studio, const char *road, double gap_m, int starts) {
    studio_use_screen(studio, WIDTH, HEIGHT, 28);
    studio_stage(studio, "road=%s gap_m=%g plow_speed_mph=25 speed_delta_mph=0", road, gap_m);
    StartNeeds needs = start_needs_of(&studio->stage.params);
    StartPool pool = {0};
    Error error = {0};
    assert_ok(start_pool_find(&pool, studio->stage.road, &needs, &error), &error);
    for (int i = 0; i < starts; i++) {
        double start_m = start_pool_at(&pool, (i + 0.5) / starts);
        studio_stage(studio,
                     "road=%s gap_m=%g plow_speed_mph=25 speed_delta_mph=0 start_m=%g contrast=1 "
                     "terrain_relief_m=1000 terrain_size_m=1000 snow_depth_cm=100 "
                     "roadside_detail=1 street_lamps=true",
                     road, gap_m, start_m);
        studio_shoot(studio, 3);
        double *cover = studio_silhouette(studio);
        int whole = 0, hidden = 0;
        for (int j = 0; j < PIXELS; j++) {
            whole += cover[j] > 0.999;
            hidden += cover[j] > 0.999 && studio_luminance(studio, j % WIDTH, j / WIDTH) > 0.25;
        }
        free(cover);
        if (whole < 100 || hidden > whole / 100)
            fail_msg("%s at %g m: %d of %d pixels hidden", road, start_m, hidden, whole);
    }
    start_pool_release(&pool);
}

// Seen from above at a clear dusk the ground is dark, and a hole in it shows the orange haze.
static void assert_ground_is_whole(Studio *studio, const char *road, double start_m) {
    studio_use_screen(studio, WIDTH, HEIGHT, 40);
    studio_stage(studio,
                 "road=%s start_m=%g time_of_day=dusk cloud_cover=0 headlights=off "
                 "terrain_relief_m=300 contrast=1",
                 road, start_m);
    studio_shoot(studio, 0);
    Vec3 at = studio->scene.eye.at;
    for (int height_m = 60; height_m <= 540; height_m *= 3) {
        scenery_look_down(studio, at, height_m);
        int holes = 0;
        for (int i = 0; i < PIXELS; i++)
            holes += studio_color(studio, i % WIDTH, i / WIDTH).r > 0.4;
        if (holes > 2) fail_msg("%s from %d m up: %d pixels of holes", road, height_m, holes);
    }
}

STUDIO_TEST(the_highway_s_scenery_neither_hides_the_plow_nor_gapes) {
    assert_plow_in_sight(studio, "highway-10km", 50, 10);
    assert_plow_in_sight(studio, "highway-10km", 150, 10);
    assert_ground_is_whole(studio, "highway-10km", 3000);
    assert_ground_is_whole(studio, "straight", 0);
}

STUDIO_TEST(nor_does_that_of_real_roads) {
    const char *const roads[] = {SHARED_FILE("outside/roads/curves_elevation.xodr"),
                                 SHARED_FILE("outside/roads/velodrome.xodr"),
                                 SHARED_FILE("outside/roads/e6mini.xodr"),
                                 SHARED_FILE("outside/tracks/Spa.csv"),
                                 SHARED_FILE("outside/tracks/around-visnjan-with-car.gpx")};
    for (size_t i = 0; i < COUNT_OF(roads); i++) {
        assert_plow_in_sight(studio, roads[i], 30, 4);
        assert_ground_is_whole(studio, roads[i], 400);
    }
    assert_ground_is_whole(studio, SHARED_FILE("outside/roads/circular_road.xodr"), 10);
    assert_ground_is_whole(studio, SHARED_FILE("outside/roads/fabriksgatan.xodr"), 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_glide_when_the_view_moves_by_parts_of_a_pixel),
        cmocka_unit_test(trees_and_hills_come_out_of_the_fog_gradually),
        cmocka_unit_test(the_road_and_the_trees_change_no_more_than_in_a_finer_picture),
        cmocka_unit_test(one_layout_of_the_scenery_serves_a_whole_trial),
        cmocka_unit_test(the_highway_s_scenery_neither_hides_the_plow_nor_gapes),
        cmocka_unit_test(nor_does_that_of_real_roads),
    };
    return studio_run_on_both_back_ends(tests);
}
