// Brings a model into our axes and metres, and refuses one that is no vehicle's size.
#include "base/maths.h"
#include "base/paths.h"
#include "world/pose.h"
#include "world/vehicles/draft.h"

// The body is measured over this share of the length from the rear, short of mirrors and blade.
#define BODY_SHARE 0.45
#define SHORTEST_M 2.0
#define LONGEST_M 35.0
#define LOWEST_M 0.8
#define TALLEST_M 5.5

static Vec3 axis_direction(Axis axis) {
    double sign = axis % 2 ? -1 : 1;
    return (Vec3){axis / 2 == 0 ? sign : 0, axis / 2 == 1 ? sign : 0, axis / 2 == 2 ? sign : 0};
}

static Bounds bounds_of(const Vehicle *vehicle, double up_to_y) {
    Bounds bounds = BOUNDS_EMPTY;
    for (size_t i = 0; i < vehicle->vertex_count; i++)
        if (vehicle->vertices[i].at[1] <= up_to_y)
            bounds_add(&bounds, draft_vector(vehicle->vertices[i].at));
    return bounds;
}

// Models have y up, unless y is the way that they are longest.
static Axis guess_up(const Description *description, Vec3 size) {
    bool y_is_forward = description->forward == AXIS_GUESS ? size.y > fmax(size.x, size.z)
                                                           : description->forward / 2 == 1;
    return y_is_forward ? AXIS_PLUS_Z : AXIS_PLUS_Y;
}

// Along the length, toward wheels named "front". Otherwise +z as in glTF, -y as in Blender, or +x.
static Vec3 guess_forward(const Draft *draft, Axis up, Bounds bounds) {
    static const Axis usual[] = {AXIS_PLUS_X, AXIS_MINUS_Y, AXIS_PLUS_Z};
    static const char *const front[] = {"front", NULL};
    Vec3 first = axis_direction(usual[(up / 2 + 1) % 3]);
    Vec3 second = axis_direction(usual[(up / 2 + 2) % 3]), size = bounds_size(bounds);
    Vec3 forward = fabs(vec3_dot(first, size)) >= fabs(vec3_dot(second, size)) ? first : second;
    for (const Piece *piece = draft->pieces; piece < draft->pieces + draft->piece_count; piece++) {
        if (!piece->wheel_node || !description_name_has(piece->wheel_node->mName.data, front))
            continue;
        Bounds wheel = BOUNDS_EMPTY;
        bounds_add_piece(&wheel, draft, piece);
        bool behind = vec3_dot(vec3_sub(bounds_middle(wheel), bounds_middle(bounds)), forward) < 0;
        return vec3_scale(forward, behind ? -1 : 1);
    }
    return forward;
}

static void turn_to_our_axes(Draft *draft) {
    const Description *description = &draft->description;
    Vehicle *vehicle = draft->vehicle;
    Bounds bounds = bounds_of(vehicle, INFINITY);
    Axis up = description->up == AXIS_GUESS ? guess_up(description, bounds_size(bounds))
                                            : description->up;
    Pose axes = {.up = axis_direction(up),
                 .forward = description->forward == AXIS_GUESS
                                ? guess_forward(draft, up, bounds)
                                : axis_direction(description->forward)};
    axes.right = vec3_cross(axes.forward, axes.up);
    for (size_t i = 0; i < vehicle->vertex_count; i++) {
        VehicleVertex *vertex = &vehicle->vertices[i];
        draft_store(vertex->at, pose_to_local(&axes, draft_vector(vertex->at)));
        draft_store(vertex->normal, pose_to_local(&axes, draft_vector(vertex->normal)));
    }
}

static bool check_size(const Description *description, Vec3 size_m, Error *error) {
    if (size_m.x >= VEHICLE_NARROWEST_M - 1e-6 && size_m.x <= VEHICLE_WIDEST_M + 1e-6 &&
        size_m.y >= SHORTEST_M && size_m.y <= LONGEST_M && size_m.y >= size_m.x &&
        size_m.z >= LOWEST_M && size_m.z <= TALLEST_M)
        return true;
    if (description->width_m > 0)
        error_format(error, ERROR_INPUT,
                     "Check \"width_m\", and give the model's \"forward\" and \"up\" axes, such as "
                     "\"+z\" and \"+y\".");
    else if (description->file != description->model)
        error_format(error, ERROR_INPUT, "Add its real width, such as \"width_m\": 1.8.");
    else
        error_format(error, ERROR_INPUT,
                     "Give its real width in a JSON file beside it, such as {\"model\": \"%s\", "
                     "\"width_m\": 1.8}, and name that file as the vehicle.",
                     path_file_name(description->model->path));
    error_prefix(error,
                 "%s: the vehicle would be %.3g m wide, %.3g m long and %.3g m tall, which is no "
                 "road vehicle's size. ",
                 description->file->path, size_m.x, size_m.y, size_m.z);
    return false;
}

bool draft_place(Draft *draft, Error *error) {
    turn_to_our_axes(draft);
    Vehicle *vehicle = draft->vehicle;
    Bounds all = bounds_of(vehicle, INFINITY);
    Bounds body = bounds_of(vehicle, lerp(all.low.y, all.high.y, BODY_SHARE));
    double width = bounds_size(body).x, wanted_m = draft->description.width_m;
    double scale = wanted_m > 0 && width > 0 ? wanted_m / width : 1;
    Vec3 size_m = vec3_scale((Vec3){width, bounds_size(all).y, bounds_size(all).z}, scale);
    if (!check_size(&draft->description, size_m, error)) return false;

    Vec3 origin = {bounds_middle(body).x, all.low.y, all.low.z};
    for (size_t i = 0; i < vehicle->vertex_count; i++) {
        float *at = vehicle->vertices[i].at;
        draft_store(at, vec3_scale(vec3_sub(draft_vector(at), origin), scale));
    }
    all = bounds_of(vehicle, INFINITY);
    vehicle->low = all.low;
    vehicle->high = all.high;
    vehicle->body_width_m = size_m.x;
    vehicle->body_height_m = (body.high.z - origin.z) * scale;
    return true;
}
