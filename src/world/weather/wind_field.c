#include "world/weather/wind_field.h"

#include "base/maths.h"
#include "base/memory.h"

void wind_field_release(WindField *field) {
    free(field->wind_mps);
    *field = (WindField){0};
}

Vec3 wind_field_at(const WindField *field, Vec3 at, Vec3 outside_mps) {
    if (!field->wind_mps) return outside_mps;
    Vec3 offset = vec3_sub(at, field->bounds.low);
    Vec3 size = vec3_sub(field->bounds.high, field->bounds.low);
    double across[3] = {offset.x / size.x, offset.y / size.y, offset.z / size.z};
    double share[3], inside = 1;
    int strides[3] = {1, field->nodes[0], field->nodes[0] * field->nodes[1]}, first = 0;
    for (int axis = 0; axis < 3; axis++) {
        int last = field->nodes[axis] - 1;
        double node = across[axis] * last, nearest = clamp(node, 0, last);
        if (fabs(node - nearest) >= 1) return outside_mps;
        inside *= 1 - fabs(node - nearest);
        int below = (int)clamp(nearest, 0, last - 1);
        share[axis] = nearest - below;
        first += below * strides[axis];
    }
    Vec3 wind = vec3_scale(outside_mps, 1 - inside);
    for (int corner = 0; corner < 8; corner++) {
        double weight = inside;
        int index = first;
        for (int axis = 0; axis < 3; axis++) {
            int above = corner >> axis & 1;
            weight *= above ? share[axis] : 1 - share[axis];
            index += above * strides[axis];
        }
        wind = vec3_step(wind, field->wind_mps[index], weight);
    }
    return wind;
}
