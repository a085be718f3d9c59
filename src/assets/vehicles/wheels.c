// Finds which pieces roll, and which of those steer.
#include "assets/vehicles/shells.h"
#include "base/memory.h"

enum { UNNAMED_WHEEL_LIMIT = 64 };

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

static bool make_wheel(Draft *draft, const struct aiNode *node, const Wheel **vertex_wheels,
                       Error *error) {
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
        for (size_t i = 0; i < piece->vertex_count; i++)
            vertex_wheels[piece->first_vertex + i] = wheel;
        piece->wheel_node = NULL;
    }
    return true;
}

// Round, of a tyre's size, and on the road.
static bool is_tyre(Bounds bounds, double reach_m) {
    Vec3 size = bounds_size(bounds);
    return could_roll(bounds) && size.z > 0.3 && size.z < 2 && bounds.low.z < 0.1 * size.z &&
           reach_m < 0.6 * size.z;
}

static bool lies_within(Bounds part, Bounds tyre) {
    Vec3 room = bounds_size(tyre), size = bounds_size(part);
    Vec3 apart = vec3_sub(bounds_middle(part), bounds_middle(tyre));
    return fabs(apart.x) + size.x / 2 < room.x / 2 + 0.08 &&
           hypot(apart.y, apart.z) + fmax(size.y, size.z) / 2 < 0.55 * room.z;
}

// Where no name tells, a wheel is a tyre-shaped surface and whatever lies within it.
static void find_unnamed_wheels(Draft *draft, const Wheel **vertex_wheels) {
    Vehicle *vehicle = draft->vehicle;
    Shells shells = shells_find(draft);
    const Wheel **shell_wheels = ARENA_NEW(&draft->arena, const Wheel *, shells.count);
    for (size_t i = 0, tyres = 0; i < shells.count && tyres < UNNAMED_WHEEL_LIMIT; i++) {
        if (!is_tyre(shells.bounds[i], shells.reach_m[i])) continue;
        tyres++;
        const Wheel *wheel = wheel_at(vehicle, bounds_middle(shells.bounds[i]));
        for (size_t j = 0; j < shells.count; j++)
            if (j == i || (!shell_wheels[j] && lies_within(shells.bounds[j], shells.bounds[i])))
                shell_wheels[j] = wheel;
    }
    for (size_t i = 0; i < vehicle->vertex_count; i++)
        vertex_wheels[i] = shell_wheels[shells.of_vertex[i]];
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
    Vehicle *vehicle = draft->vehicle;
    vehicle->wheels = NEW(Wheel, draft->piece_count + UNNAMED_WHEEL_LIMIT);
    const Wheel **vertex_wheels = ARENA_NEW(&draft->arena, const Wheel *, vehicle->vertex_count);
    for (const Piece *piece = draft->pieces; piece < draft->pieces + draft->piece_count; piece++)
        if (piece->wheel_node && !make_wheel(draft, piece->wheel_node, vertex_wheels, error))
            return false;
    if (vehicle->wheel_count == 0 && !draft->description.wheels)
        find_unnamed_wheels(draft, vertex_wheels);
    for (Face *face = draft->faces; face < draft->faces + draft->face_count; face++)
        face->wheel = vertex_wheels[face->corners[0]];
    find_axles(vehicle);
    return true;
}
