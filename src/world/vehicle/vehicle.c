#include "world/vehicle/vehicle.h"

#include <stdlib.h>

void vehicle_destroy(Vehicle *vehicle) {
    if (!vehicle) return;
    for (size_t i = 0; i < vehicle->texture_count; i++) free(vehicle->textures[i].rgba);
    free(vehicle->textures);
    free(vehicle->wheels);
    free(vehicle->parts);
    free(vehicle->indices);
    free(vehicle->vertices);
    free(vehicle);
}

bool vehicle_takes_paint(const Vehicle *vehicle) {
    for (size_t i = 0; i < vehicle->part_count; i++)
        if (vehicle->parts[i].painted) return true;
    return false;
}

void vehicle_doubt_stance(Buffer *out, const Vehicle *vehicle) {
    if (vehicle->wheels_up)
        buffer_printf(
            out,
            "Its wheels show that its top is at %s, so with the \"up\" that is given it is upside "
            "down or on its side. Look at a rendered frame, and correct \"up\".",
            vehicle->wheels_up);
    if (vehicle->assumed_up)
        buffer_printf(out,
                      "No wheels show which way up it is, so its top is assumed to be at %s. Look "
                      "at a rendered frame, and set \"up\" in its description, since it may be "
                      "upside down or on its side.",
                      vehicle->assumed_up);
}

void vehicle_describe(Buffer *out, const Vehicle *vehicle) {
    buffer_printf(out, "It is %.2f m wide, %.1f m long and %.1f m tall, with %zu rolling wheel%s.",
                  vehicle->body_width_m, vehicle->high.y, vehicle->high.z, vehicle->wheel_count,
                  vehicle->wheel_count == 1 ? "" : "s");
    if (vehicle->assumed_forward)
        buffer_printf(out,
                      " Its front is assumed to be at %s: look at a rendered frame, and set "
                      "\"forward\" if it faces you.",
                      vehicle->assumed_forward);
}
