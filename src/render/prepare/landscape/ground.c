#include "render/prepare/landscape/ground.h"

#include "base/maths.h"
#include "world/road/roadside.h"

void ground_prepare(SiteGround *ground, const Site *site, const Stage *stage) {
    ribbon_prepare(&ground->ribbon, site, stage);
    land_prepare(&ground->land, site, stage);
    ground_batch_reserve(&ground->batch,
                         site->mesh.vertex_count + ribbon_vertex_count(&ground->ribbon));
}

void ground_release(SiteGround *ground) {
    ribbon_release(&ground->ribbon);
    land_release(&ground->land);
    ground_batch_release(&ground->batch);
}

// The share of the road that snow covers. The numbers were set by eye, and shares past 0 and 1
// close the last gaps in the texture.
typedef struct {
    double unplowed, plowed, shoulder;
} RoadSnow;

static RoadSnow road_snow(const Params *params) {
    const double SLUSH = 0.3; // what a thorough wetting takes away
    double lying = roadside_snow_cover(params, 0), washed = SLUSH * params->wetness;
    double shoulder = 1.2 * lying * smoothstep(0, 12, params->snow_depth_cm) - washed;
    double left = lerp(-0.4, 0.95, sqrt(lying)) - washed;
    switch (params->road_surface) {
    case SURFACE_BARE: return (RoadSnow){-1, -1, shoulder};
    case SURFACE_PLOWED: return (RoadSnow){left, left - 0.59, fmax(shoulder, left)};
    default: return (RoadSnow){1.35 - washed, 1.15 - washed, 1.35 - washed};
    }
}

// For the subject, both ends of the lane's whitening keep their distance, so that they are no cue
// to the plow's. A camera that has left the subject's seat sees the lane end at the blade.
static void set_cleared_lane(GroundLight *light, const Site *site) {
    const Sight *sight = light->sight;
    const Scene *scene = sight->scene;
    const Params *params = &scene->stage->params;
    Pose lane = road_lane_pose_at(scene->stage->road, scene->eye_s_m);
    Vec3 seat = vec3_step(lane.at, lane.up, params->eye_height_m);
    double away = smoothstep(0.5, 3, vec3_length(vec3_sub(sight->view->eye.at, seat)));
    if (params->driven) away = 0; // or steering would move the snow
    double eye_m = sight->eye_s_m - site->def.terrain.from_m;
    double blade_m = scene->gap_m + scene->stage->vehicle->high.y;
    double set_gap_m = trajectory_set_gap_m(&scene->stage->trajectory);
    light->cleared_m[0] = (float)(eye_m + lerp(0.3 * set_gap_m, blade_m - 4, away));
    light->cleared_m[1] = (float)(eye_m + lerp(1.25 * set_gap_m, blade_m, away));
}

void ground_gather(SiteGround *ground, const Sight *sight) {
    const Params *params = &sight->scene->stage->params;
    RoadSnow snow = road_snow(params);
    GroundLight light = {
        sight, (float)params->wetness, (float)snow.unplowed, (float)snow.plowed, {0}};
    set_cleared_lane(&light, ground->land.site);
    ground_batch_begin(&ground->batch, &light, ground->land.site->origin);
    ribbon_add_to_batch(&ground->ribbon, &ground->batch);
    land_add_to_batch(&ground->land, &ground->batch);
    ground_batch_add_fringes(&ground->batch);
}

// A glint's width goes with the angles at which the light meets the road and leaves it. The two
// numbers that end it were set by eye, where it has faded.
void ground_find_glints(Scenery *scenery, const FrameSetting *setting) {
    const float SPREAD = 0.22F, STEEPEST_RAD = 0.12F;
    scenery->glint_count = 0;
    for (int i = 0; i < setting->light_count && scenery->look.wetness > 0; i++) {
        const PointLight *light = &setting->lights[i];
        bool on_vehicle = i < setting->lamp_count;
        float depth_m = glms_vec3_dot(light->at, setting->eye_forward);
        if ((!on_vehicle && i < setting->lamp_count + setting->headlight_count) ||
            light->unseen_m2 <= 0 || depth_m <= VIEW_NEAR_M)
            continue;
        float aside = glms_vec3_dot(light->at, setting->eye_right) / depth_m;
        float height_rad = fabsf(glms_vec3_dot(glms_vec3_normalize(light->at), setting->eye_up));
        // A real street lamp throws most of its light along the road, unlike the scene's round
        // beam.
        scenery->glints[scenery->glint_count++] = (Glint){
            0.5F * setting->width_px + aside * setting->focal_px,
            SPREAD * (height_rad + STEEPEST_RAD) * setting->focal_px, on_vehicle ? 1 : 2, i};
    }
}

void ground_set_look(SceneryLook *look, const Stage *stage) {
    VergeKnot first = roadside_verge_knot(stage, 0);
    look->wetness = (float)stage->params.wetness;
    look->shoulder_snow = (float)road_snow(&stage->params).shoulder;
    look->verge_from_m = (float)first.beyond_edge_m;
    look->verge_snow = (float)roadside_verge_cover(&stage->params, &first, 0);
}
