// Finds which pieces roll, and which of those steer.
#include "base/memory.h"
#include "world/vehicles/draft.h"

// Round, seen from the side, and near the road: not a spare, nor all four in one mesh.
static bool could_roll(Bounds bounds) {
    Vec3 size = bounds_size(bounds);
    return size.z > 0.1 && fabs(size.y - size.z) < 0.2 * size.z && bounds.low.z < size.z / 2;
}

// A tyre and its rim may be separate parts. They make one wheel, so that they turn together.
static const Wheel *wheel_at(Vehicle *vehicle, Vec3 hub) {
    for (size_t i = 0; i < vehicle->wheel_count; i++)
        if (vec3_length(vec3_sub(vehicle->wheels[i].hub, hub)) < 0.4 * hub.z)
            return &vehicle->wheels[i];
    Wheel *wheel = &vehicle->wheels[vehicle->wheel_count++];
    *wheel = (Wheel){.hub = hub, .radius_m = hub.z};
    return wheel;
}

static bool make_wheel(Draft *draft, const struct aiNode *node, Error *error) {
    Piece *end = draft->pieces + draft->piece_count;
    Bounds bounds = BOUNDS_EMPTY;
    for (const Piece *piece = draft->pieces; piece < end; piece++)
        if (piece->wheel_node == node) bounds_add_piece(&bounds, draft, piece);
    bool rolls = could_roll(bounds);
    if (!rolls && draft->description.wheels)
        return JSON_FAIL(error, draft->description.wheels,
                         "\"%s\" is %.2f m long, %.2f m tall and %.2f m off the road, so it cannot "
                         "roll. List parts that are one wheel each, and check \"forward\" and "
                         "\"up\".",
                         node->mName.data, bounds_size(bounds).y, bounds_size(bounds).z,
                         bounds.low.z);
    const Wheel *wheel = rolls ? wheel_at(draft->vehicle, bounds_middle(bounds)) : NULL;
    for (Piece *piece = draft->pieces; piece < end; piece++) {
        if (piece->wheel_node != node) continue;
        piece->wheel = wheel;
        piece->wheel_node = NULL;
    }
    return true;
}

static void find_axles(Vehicle *vehicle) {
    double length_m = vehicle->high.y, foremost_m = 0, rear_sum_m = 0, rear_count = 0;
    for (size_t i = 0; i < vehicle->wheel_count; i++)
        foremost_m = fmax(foremost_m, vehicle->wheels[i].hub.y);
    for (size_t i = 0; i < vehicle->wheel_count; i++) {
        Wheel *wheel = &vehicle->wheels[i];
        // A pair that is one part would swing about the middle of its axle.
        wheel->steers = wheel->hub.y > fmax(length_m / 2, foremost_m - wheel->radius_m) &&
                        fabs(wheel->hub.x) > vehicle->body_width_m / 8;
        if (wheel->hub.y > length_m / 2) continue;
        rear_sum_m += wheel->hub.y;
        rear_count++;
    }
    vehicle->rear_axle_m = rear_count > 0 ? rear_sum_m / rear_count : 0.2 * length_m;
    vehicle->front_axle_m = foremost_m > length_m / 2 ? foremost_m : 0.8 * length_m;
}

bool draft_find_wheels(Draft *draft, Error *error) {
    draft->vehicle->wheels = NEW(Wheel, draft->piece_count);
    for (size_t i = 0; i < draft->piece_count; i++)
        if (draft->pieces[i].wheel_node && !make_wheel(draft, draft->pieces[i].wheel_node, error))
            return false;
    find_axles(draft->vehicle);
    return true;
}
