// Draws frames with no display, and gives their pixels as the light of an sRGB screen.
#pragma once

#include "assets/assets.h"
#include "platform/window.h"
#include "render/renderer.h"
#include "support/scratch.h"
#include "world/view.h"

typedef struct {
    Window *window;  // opened when OpenGL is first needed
    Backend backend; // for a test that names none
    RendererDef def;
    Renderer *renderer;
    FileSet *files;
    Assets *assets;
    Scratch scratch;
    Stage stage;
    DriveRow row;   // of a drive
    Scene scene;    // the one last drawn
    uint8_t *codes; // its pixels, the top row first
    double light_of_code[256];
} Studio;

// cmocka's group fixtures, which put a Studio in `state`.
int studio_set_up(void **state);
int studio_tear_down(void **state);
// Runs them on cpu, and then on gl unless PLOWLAB_TEST_BACKEND is "cpu".
int studio_set_up_on_gl(void **state);
bool studio_tests_gl(void);
#define studio_run_on_both_back_ends(tests)                                                        \
    (cmocka_run_group_tests_name("cpu", tests, studio_set_up, studio_tear_down) +                  \
     (studio_tests_gl()                                                                            \
          ? cmocka_run_group_tests_name("gl", tests, studio_set_up_on_gl, studio_tear_down)        \
          : 0))
#define STUDIO_TEST(name)                                                                          \
    static void name##_in(Studio *studio);                                                         \
    static void name(void **state) {                                                               \
        name##_in(*state);                                                                         \
    }                                                                                              \
    static void name##_in(Studio *studio)

void studio_use(Studio *studio, RendererDef def);
void studio_use_screen(Studio *studio, int width, int height, double fov_deg);
// Stages NAME=VALUE words on top of the straight road, by day in the clearest air, with no lamps.
__attribute__((format(printf, 2, 3))) void studio_stage(Studio *studio, const char *format, ...);
// Has the subject drive, steadily and off the lane's middle, so as to be at this gap at the onset.
// The renderer is not told.
void studio_drive(Studio *studio, double gap_m, double speed_mps, double offset_m);
void studio_shoot(Studio *studio, double time_s); // a frame of 1/60 s
void studio_draw(Studio *studio);                 // studio->scene, as the test has left it

// The root of the mean square difference between the last picture's codes and another's.
double studio_rms_codes_from(const Studio *studio, const uint8_t *codes);
uint8_t *studio_copy_codes(const Studio *studio); // release it with free()

// Pixels are counted from the bottom left. Light is a share of the display's white.
Color studio_color(const Studio *studio, int x, int y);
double studio_luminance(const Studio *studio, int x, int y);
double studio_mean_luminance(const Studio *studio, PixelRect rect);
double *studio_luminances(const Studio *studio); // of all pixels; release it with free()
// Of the sky beside the vehicle, just over the straight road's horizon.
double studio_horizon(const Studio *studio);
double studio_focal_px(const Studio *studio);

// Each pixel's share that the vehicle covers, from its triangles alone. Release it with free().
double *studio_silhouette(const Studio *studio);
// The mean luminance over the silhouette, with what shows behind its edges taken out.
double studio_vehicle_luminance(Studio *studio);

// The description of a plain box, for vehicle=.
const char *studio_box(Studio *studio, double width_m, double height_m);
// The description of one of the textured cars in ../shared, or the test is skipped.
const char *studio_car(Studio *studio, const char *model_path);

// Fails when |error| passes the tolerance, and keeps the largest so far in `worst`.
#define assert_error_within(error, tolerance, worst)                                               \
    check_error_within(error, tolerance, worst, __FILE__, __LINE__)
void check_error_within(double error, double tolerance, double *worst, const char *file, int line);
