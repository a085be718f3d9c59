#include "snow/wind/air_flow.h"

// The site is level and the road is not, so what stands on the ground gets footings. These
// reach a road that falls 5% over 200 m.
static const double FOOTING_M = 10;

static double largest_stray_mps(const AirFlow *flow) {
    const WindField *field = &flow->field;
    if (!field->wind_mps) return 0;
    double most = 0;
    for (int i = 0; i < field->nodes[0] * field->nodes[1] * field->nodes[2]; i++)
        most = fmax(most, vec3_length(vec3_sub(pose_direction(&flow->site, field->wind_mps[i]),
                                               flow->wind.mean_mps)));
    return most + flow->wind.gustiness * vec3_length(flow->wind.mean_mps);
}

void air_flow_init(AirFlow *flow, const Stage *stage) {
    *flow = (AirFlow){.wind = wind_for(stage)};
    if (!stage->wind_field) return;
    flow->field = *stage->wind_field;
    double s_m = road_advance(stage->road, stage->params.start_m, flow->field.ahead_m);
    Pose lane = road_lane_pose_at(stage->road, s_m);
    Vec3 forward = vec3_unit((Vec3){lane.forward.x, lane.forward.y, 0}), up = {0, 0, 1};
    flow->site = (Pose){lane.at, vec3_cross(forward, up), forward, up};
    for (size_t i = 0; i < flow->field.obstacle_count; i++)
        if (flow->field.obstacles[i].low.z <= 0) flow->field.obstacles[i].low.z -= FOOTING_M;
    flow->stray_mps = largest_stray_mps(flow);
}

Vec3 air_flow_at(const AirFlow *flow, Vec3 world, Vec3 outside_mps) {
    if (!flow->field.wind_mps) return outside_mps;
    const Pose *site = &flow->site;
    Vec3 outside = pose_to_local(site, vec3_add(site->at, outside_mps));
    return pose_direction(site, wind_field_at(&flow->field, pose_to_local(site, world), outside));
}
