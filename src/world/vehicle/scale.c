#include "world/vehicle/scale.h"

#include <assert.h>

#include "base/memory.h"

static void scale_moving_parts(Vehicle *vehicle, const Vehicle *model, double factor) {
    vehicle->wheels = NEW(Wheel, model->wheel_count);
    for (size_t i = 0; i < model->wheel_count; i++) {
        const Wheel *wheel = &model->wheels[i];
        vehicle->wheels[i] =
            (Wheel){vec3_scale(wheel->hub, factor), wheel->radius_m * factor, wheel->steers};
    }
    vehicle->parts = NEW(VehiclePart, model->part_count);
    for (size_t i = 0; i < model->part_count; i++) {
        VehiclePart part = model->parts[i];
        if (part.wheel) part.wheel = vehicle->wheels + (part.wheel - model->wheels);
        vehicle->parts[i] = part;
    }
}

ScaledVehicle *scaled_vehicle_create(const Vehicle *model, const RearView *view, double width_m) {
    assert(model->body_width_m > 0 && width_m > 0);
    double factor = width_m / model->body_width_m;
    ScaledVehicle *scaled = NEW(ScaledVehicle, 1);
    Vehicle *vehicle = &scaled->vehicle;
    *vehicle = *model;
    vehicle->vertices = NEW(VehicleVertex, model->vertex_count);
    for (size_t i = 0; i < model->vertex_count; i++) {
        vehicle->vertices[i] = model->vertices[i];
        for (int axis = 0; axis < 3; axis++) vehicle->vertices[i].at[axis] *= (float)factor;
    }
    scale_moving_parts(vehicle, model, factor);
    vehicle->low = vec3_scale(model->low, factor);
    vehicle->high = vec3_scale(model->high, factor);
    vehicle->body_width_m = width_m;
    vehicle->body_height_m *= factor;
    vehicle->rear_axle_m *= factor;
    vehicle->front_axle_m *= factor;

    // The same look, so that a change of size is no change of colour or pattern.
    RearView *rear = &scaled->rear_view;
    *rear = *view;
    rear->grime_low = vec3_scale(view->grime_low, factor);
    rear->grime_high = vec3_scale(view->grime_high, factor);
    for (int i = 0; i < REAR_VIEW_SPOTS; i++) rear->spots[i] = vec3_scale(view->spots[i], factor);
    return scaled;
}

void scaled_vehicle_destroy(ScaledVehicle *scaled) {
    free(scaled->vehicle.vertices);
    free(scaled->vehicle.wheels);
    free(scaled->vehicle.parts);
    free(scaled);
}
