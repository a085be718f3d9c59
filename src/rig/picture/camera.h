// Draws small scenes out of sight, and reads their light.
#pragma once

#include "assets/assets.h"
#include "render/renderer.h"

enum { CAMERA_WIDTH_PX = 320, CAMERA_HEIGHT_PX = 180 };
enum { CAMERA_CODES = 3 * CAMERA_WIDTH_PX * CAMERA_HEIGHT_PX };
#define CAMERA_FOV_DEG 25.0

typedef struct {
    FileSet *files;
    Assets *assets;
    Renderer *renderer;
    DisplayCurves curves;
    uint8_t *codes; // of the last shot, the top row first
    bool is_broken; // whether any shot was
} TestCamera;

// The window, and `lanes`, are as renderer_create takes them.
bool test_camera_open(TestCamera *camera, Window *window, Backend backend, int lanes, Error *error);
void test_camera_close(TestCamera *camera); // also after a failed open
// `settings` are parameters as NAME=VALUE, parted by spaces. Unless they name a vehicle, it is a
// plain box.
bool test_camera_shoot(TestCamera *camera, const char *settings, Error *error);
// As a share of the display's white. The rectangle counts from the top-left corner.
double test_camera_mean_light(const TestCamera *camera, PixelRect rect);
