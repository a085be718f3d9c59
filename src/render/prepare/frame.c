#include "render/prepare/frame.h"

#include "base/memory.h"
#include "render/prepare/landscape/landscape.h"
#include "world/weather/air.h"

struct FrameMaker {
    Frame frame;
    Workers *workers;
    Landscape *landscape; // NULL in an overlay
    DrawnHaze drawn_haze;
    const Scene *scene; // while its frame is being made
};

FrameMaker *frame_maker_create(const RendererDef *def, Workers *workers) {
    FrameMaker *maker = NEW(FrameMaker, 1);
    Frame *frame = &maker->frame;
    maker->workers = workers;
    frame->view = (View){.width = def->width,
                         .height = def->height,
                         .focal_px = view_focal_px(def->width, def->fov_deg)};
    frame->snow = snow_create(&(SnowDef){.width = def->width,
                                         .height = def->height,
                                         .focal_px = frame->view.focal_px,
                                         .budget = def->flakes,
                                         .air_only = def->overlay,
                                         .lanes = def->lanes});
    lamp_sprites_init(&frame->lamps, &frame->view);
    if (def->overlay) return maker;
    maker->landscape = landscape_create();
    frame->textures = landscape_textures(maker->landscape);
    return maker;
}

void frame_maker_destroy(FrameMaker *maker) {
    if (!maker) return;
    landscape_destroy(maker->landscape);
    vehicle_image_release(&maker->frame.vehicle);
    snow_destroy(maker->frame.snow);
    free(maker);
}

// The line that ends at the whole depth, and meets the true curve at half of it.
static DrawnHaze drawn_haze_of(const Snow *snow) {
    double low_m = 0, high_m = 1e4, whole = snow_optical_depth(snow, high_m, false);
    if (whole <= 0) return (DrawnHaze){0};
    for (int step = 0; step < 20; step++) {
        double middle_m = (low_m + high_m) / 2;
        *(snow_optical_depth(snow, middle_m, false) < whole / 2 ? &low_m : &high_m) = middle_m;
    }
    return (DrawnHaze){whole / (2 * high_m), 2 * high_m};
}

const Frame *frame_maker_frame(const FrameMaker *maker) {
    return &maker->frame;
}

bool frame_maker_prepare(FrameMaker *maker, const Stage *stage, Error *error) {
    Frame *frame = &maker->frame;
    snow_prepare(frame->snow, stage);
    maker->drawn_haze = drawn_haze_of(frame->snow);
    frame->blending = (FlakeBlending)stage->params.flake_blending;
    if (maker->landscape) {
        if (!landscape_prepare(maker->landscape, stage, error)) return false;
        vehicle_image_prepare(&frame->vehicle, stage);
    }
    frame_maker_take_blank(maker, stage);
    return true;
}

static void begin(FrameMaker *maker, const Scene *scene) {
    Frame *frame = &maker->frame;
    frame->view.eye = scene->eye;
    setting_take(&frame->setting, scene, &frame->view, maker->drawn_haze);
    frame->tone = tone_curve_of(scene->stage);
    frame->scenery = NULL;
    frame->flurry = NULL;
    frame->vehicle.rect = (PixelRect){0};
    frame->lamps.count = 0;
    frame->lamps.clipped = false;
}

void frame_maker_take_blank(FrameMaker *maker, const Stage *stage) {
    begin(maker, &(Scene){.stage = stage});
}

static void take_vehicle(Frame *frame, const Scene *scene) {
    // The whole vehicle is hazed as its rear face is, so that the gap alone sets its contrast. The
    // haze is what the flakes drawn in front of it leave of the visibility.
    Vec3 eye = pose_to_local(&scene->vehicle, scene->eye.at);
    double distance_m = hypot(eye.x, eye.y);
    double flakes_depth = snow_optical_depth(frame->snow, distance_m, true);
    double through_haze =
        air_transmittance(distance_m, scene->stage->params.visibility_m) * exp(flakes_depth);
    vehicle_image_take(&frame->vehicle, scene, &frame->view, through_haze);
    lamp_sprites_take(&frame->lamps, scene, &frame->view, flakes_depth);
}

static void do_job(void *context, int job, int worker) {
    FrameMaker *maker = context;
    (void)worker;
    if (job > 0)
        landscape_do_job(maker->landscape, job - 1);
    else if (!snow_is_empty(maker->frame.snow))
        maker->frame.flurry = snow_compose(maker->frame.snow, maker->scene);
}

void frame_maker_take_scene(FrameMaker *maker, const Scene *scene) {
    Frame *frame = &maker->frame;
    maker->scene = scene;
    begin(maker, scene);
    if (maker->landscape) take_vehicle(frame, scene);
    if (!maker->landscape || landscape_is_hidden(scene->stage)) {
        do_job(maker, 0, 0);
        return;
    }
    landscape_begin(maker->landscape, scene, &frame->view, &frame->setting);
    workers_start(maker->workers, do_job, maker, 1 + LANDSCAPE_JOB_COUNT);
    workers_finish(maker->workers);
    frame->scenery = landscape_end(maker->landscape, snow_air_flow(frame->snow));
}
