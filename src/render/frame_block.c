#include "render/frame_block.h"

#include "world/weather/air.h"

// The std140 layout: a vec3 shares its sixteen bytes with the scalar after it.
typedef struct {
    float x, y, z;
    union {
        float number;
        int32_t count;
    };
} Slot;

typedef struct {
    Slot clip_from_world[4]; // columns
    Slot eye_right, eye_forward, eye_up, horizon, zenith, ambient_up, ambient_down;
    Slot toward_sun, sunlight, toward_moon, moonlight, size_px;
    struct {
        Slot at, aim, power;
    } lights[SCENE_LIGHT_LIMIT];
} FrameBlock;

static Slot vector_slot(Vec3 v, double number) {
    return (Slot){(float)v.x, (float)v.y, (float)v.z, {.number = (float)number}};
}

static Slot color_slot(Color color, double number) {
    return vector_slot((Vec3){color.r, color.g, color.b}, number);
}

double frame_depth_value(double depth_m) {
    return fmax(1 - VIEW_NEAR_M / fmax(depth_m, VIEW_NEAR_M), 0);
}

GLuint frame_block_create(void) {
    GLuint block = 0;
    glGenBuffers(1, &block);
    glBindBuffer(GL_UNIFORM_BUFFER, block);
    glBufferData(GL_UNIFORM_BUFFER, sizeof(FrameBlock), NULL, GL_DYNAMIC_DRAW);
    return block;
}

static void set_projection(FrameBlock *frame, const View *view) {
    Vec3 x = vec3_scale(view->eye.right, 2 * view->focal_px / view->width);
    Vec3 y = vec3_scale(view->eye.up, 2 * view->focal_px / view->height);
    Vec3 depth = view->eye.forward;
    frame->clip_from_world[0] = vector_slot((Vec3){x.x, y.x, depth.x}, depth.x);
    frame->clip_from_world[1] = vector_slot((Vec3){x.y, y.y, depth.y}, depth.y);
    frame->clip_from_world[2] = vector_slot((Vec3){x.z, y.z, depth.z}, depth.z);
    frame->clip_from_world[3] = vector_slot((Vec3){0, 0, -2 * VIEW_NEAR_M}, 0);
}

void frame_block_update(GLuint block, const Scene *scene, const View *view, DrawnHaze drawn) {
    const Params *params = &scene->stage->params;
    const Sky *sky = &scene->stage->sky;
    FrameBlock frame = {
        .eye_right = vector_slot(view->eye.right, view->focal_px),
        .eye_forward = vector_slot(view->eye.forward, scene->time_s),
        .eye_up = vector_slot(view->eye.up, params->exposure),
        .horizon = color_slot(sky->horizon, air_extinction_per_m(params->visibility_m)),
        .zenith = color_slot(sky->zenith, drawn.extinction_per_m),
        .ambient_up = color_slot(sky->ambient_up, drawn.range_m),
        .ambient_down = color_slot(sky->ambient_down, 0),
        .toward_sun = vector_slot(sky->toward_sun, 0),
        .sunlight = color_slot(sky->sunlight, 0),
        .toward_moon = vector_slot(sky->toward_moon, params->horizon_cd_m2),
        .moonlight = color_slot(sky->moonlight, 0),
        .size_px = vector_slot((Vec3){view->width, view->height, 0}, 0),
    };
    frame.ambient_down.count = (int32_t)scene->lamp_count;
    frame.toward_sun.count = (int32_t)scene->headlight_count;
    frame.sunlight.count = (int32_t)scene->light_count;
    set_projection(&frame, view);
    for (size_t i = 0; i < scene->light_count; i++) {
        const Light *light = &scene->lights[i];
        frame.lights[i].at = vector_slot(vec3_sub(light->at, view->eye.at), light->focus);
        frame.lights[i].aim = vector_slot(light->aim, 0);
        frame.lights[i].power =
            color_slot(color_scale(light->color, light->candela / params->horizon_cd_m2), 0);
    }
    glBindBufferBase(GL_UNIFORM_BUFFER, GL_FRAME_BLOCK_BINDING, block);
    glBufferSubData(GL_UNIFORM_BUFFER, 0, sizeof frame, &frame);
}
