// Brings a model into metres, and refuses one that is no vehicle's size.
#include "assets/vehicles/draft.h"
#include "base/maths.h"
#include "base/paths.h"

// The body is measured over this share of the length from the rear, short of mirrors and blade.
#define BODY_SHARE 0.45
#define SHORTEST_M 2.0
#define LONGEST_M 35.0
#define LOWEST_M 0.8
#define TALLEST_M 5.5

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
    Vehicle *vehicle = draft->vehicle;
    Bounds all = bounds_of_vehicle(vehicle, INFINITY);
    Bounds body = bounds_of_vehicle(vehicle, lerp(all.low.y, all.high.y, BODY_SHARE));
    double width = bounds_size(body).x, wanted_m = draft->description.width_m;
    double scale = wanted_m > 0 && width > 0 ? wanted_m / width : 1;
    Vec3 size_m = vec3_scale((Vec3){width, bounds_size(all).y, bounds_size(all).z}, scale);
    if (!check_size(&draft->description, size_m, error)) return false;

    Vec3 origin = {bounds_middle(body).x, all.low.y, all.low.z};
    for (size_t i = 0; i < vehicle->vertex_count; i++) {
        float *at = vehicle->vertices[i].at;
        draft_store(at, vec3_scale(vec3_sub(draft_vector(at), origin), scale));
    }
    all = bounds_of_vehicle(vehicle, INFINITY);
    vehicle->low = all.low;
    vehicle->high = all.high;
    vehicle->body_width_m = size_m.x;
    vehicle->body_height_m = (body.high.z - origin.z) * scale;
    return true;
}
