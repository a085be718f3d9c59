#include "assets/wind_field.h"

#include "base/json.h"
#include "base/limits.h"
#include "base/maths.h"
#include "base/memory.h"

static const double FARTHEST_M = 10000, FASTEST_MPS = 60;
enum { NODES_PER_SIDE_LIMIT = 256 };

static bool read_vector(const Json *value, double limit, Vec3 *vector, Error *error) {
    double n[3] = {vector->x, vector->y, vector->z};
    if (!value) return true;
    if (!json_numbers(value, 3, n, error)) return false;
    if (fmax(fabs(n[0]), fmax(fabs(n[1]), fabs(n[2]))) > limit)
        return JSON_FAIL(error, value, "each number of \"%s\" must be between %g and %g.",
                         json_name(value), -limit, limit);
    *vector = (Vec3){n[0], n[1], n[2]};
    return true;
}

static bool read_place(const Json *object, const char *key, Vec3 *place, Error *error) {
    const Json *value = json_required(object, key, error);
    return value && read_vector(value, FARTHEST_M, place, error);
}

static bool read_box(const Json *object, Box *box, Error *error) {
    if (!read_place(object, "from", &box->low, error) ||
        !read_place(object, "to", &box->high, error))
        return false;
    Vec3 size = vec3_sub(box->high, box->low);
    if (fmin(size.x, fmin(size.y, size.z)) >= 0.01) return true;
    return JSON_FAIL(error, object,
                     "each number of \"to\" must be at least 0.01 more than that of \"from\". "
                     "Give the box's lowest corner as \"from\" and its highest as \"to\".");
}

static bool is_list(const Json *value, size_t limit, Error *error) {
    if (value->type != JSON_ARRAY)
        return JSON_FAIL(error, value, "\"%s\" must be a list in [ ].", json_name(value));
    if (value->count <= limit) return true;
    return JSON_FAIL(error, value, "\"%s\" has %zu items, and the limit is %zu. Remove some.",
                     json_name(value), value->count, limit);
}

static bool read_nodes(const Json *grid, int nodes[3], Error *error) {
    const Json *list = json_required(grid, "nodes", error);
    double counts[3];
    if (!list || !json_numbers(list, 3, counts, error)) return false;
    const Json *item = list->first;
    for (int axis = 0; axis < 3; axis++, item = item->next)
        if (!json_integer(item, 2, NODES_PER_SIDE_LIMIT, &nodes[axis], error)) return false;
    return true;
}

static bool read_grid(const Json *grid, WindField *field, Error *error) {
    static const char *const keys[] = {"from", "to", "nodes", "wind_mps", NULL};
    if (!json_only_keys(grid, keys, error) || !read_box(grid, &field->bounds, error) ||
        !read_nodes(grid, field->nodes, error))
        return false;
    const Json *list = json_required(grid, "wind_mps", error);
    if (!list || !is_list(list, LIMIT_JSON_VALUES, error)) return false;
    size_t count = (size_t)field->nodes[0] * (size_t)field->nodes[1] * (size_t)field->nodes[2];
    if (list->count != count)
        return JSON_FAIL(error, list,
                         "\"wind_mps\" has %zu items, but %d x %d x %d nodes need %zu. Give one "
                         "[right, ahead, up] for each node.",
                         list->count, field->nodes[0], field->nodes[1], field->nodes[2], count);
    Vec3 *wind = field->wind_mps = NEW(Vec3, count);
    for (const Json *item = list->first; item; item = item->next, wind++) {
        if (!read_vector(item, FASTEST_MPS, wind, error)) return false;
        field->fastest_mps = fmax(field->fastest_mps, vec3_length(*wind));
    }
    return true;
}

static bool read_obstacles(const Json *list, WindField *field, Error *error) {
    static const char *const keys[] = {"from", "to", NULL};
    if (!is_list(list, OBSTACLE_LIMIT, error)) return false;
    for (const Json *item = list->first; item; item = item->next)
        if (!json_only_keys(item, keys, error) ||
            !read_box(item, &field->obstacles[field->obstacle_count++], error))
            return false;
    return true;
}

static bool read_emitter_shape(const Json *item, Emitter *emitter, Error *error) {
    static const char *const shapes[] = {"point", "line", "sphere", "plane", NULL};
    static const char *const own_keys[][2] = {
        {NULL}, {"along", NULL}, {"radius_m", NULL}, {"along", "across"}};
    if (item->type != JSON_OBJECT) return JSON_FAIL(error, item, "an emitter must be in { }.");
    const Json *name = json_required(item, "shape", error);
    int shape = 0;
    if (!name || !json_choice(name, shapes, &shape, error)) return false;
    emitter->shape = (EmitterShape)shape;
    const char *const *own = own_keys[shape];
    const char *const keys[] = {
        "shape", "at", "velocity_mps", "flakes_per_s", "life_s", "flake_mm", own[0], own[1], NULL};
    if (!json_only_keys(item, keys, error)) return false;
    if (shape == EMITTER_SPHERE) {
        const Json *radius = json_required(item, "radius_m", error);
        return radius && json_number(radius, 0.01, 1000, &emitter->radius_m, error);
    }
    for (int i = 0; i < 2 && own[i]; i++)
        if (!read_place(item, own[i], &emitter->edges[i], error)) return false;
    return true;
}

static bool read_emitters(const Json *list, WindField *field, Error *error) {
    if (!is_list(list, EMITTER_LIMIT, error)) return false;
    for (const Json *item = list->first; item; item = item->next) {
        Emitter *emitter = &field->emitters[field->emitter_count++];
        *emitter = (Emitter){.flakes_per_s = 2000, .life_s = 3, .flake_mm = 8};
        if (!read_emitter_shape(item, emitter, error) ||
            !read_place(item, "at", &emitter->at, error) ||
            !read_vector(json_member(item, "velocity_mps"), FASTEST_MPS, &emitter->velocity_mps,
                         error) ||
            !json_number(json_member(item, "flakes_per_s"), 1, 1e6, &emitter->flakes_per_s,
                         error) ||
            !json_number(json_member(item, "life_s"), 0.1, 10, &emitter->life_s, error) ||
            !json_number(json_member(item, "flake_mm"), 0.1, 50, &emitter->flake_mm, error))
            return false;
    }
    return true;
}

static bool read_field(const Json *root, WindField *field, Error *error) {
    static const char *const keys[] = {"title", "ahead_m", "grid", "obstacles", "emitters", NULL};
    const char *title = NULL;
    if (!json_only_keys(root, keys, error) ||
        !json_text(json_member(root, "title"), &title, error) ||
        !json_number(json_member(root, "ahead_m"), -FARTHEST_M, FARTHEST_M, &field->ahead_m, error))
        return false;
    const Json *grid = json_member(root, "grid"), *obstacles = json_member(root, "obstacles");
    const Json *emitters = json_member(root, "emitters");
    if (!grid && !obstacles && !emitters)
        return JSON_FAIL(error, root,
                         "this wind field is empty. Add \"grid\", \"obstacles\" or \"emitters\".");
    return (!grid || read_grid(grid, field, error)) &&
           (!obstacles || read_obstacles(obstacles, field, error)) &&
           (!emitters || read_emitters(emitters, field, error));
}

bool wind_field_read(WindField *field, const SourceFile *file, Error *error) {
    *field = (WindField){0};
    Arena arena = {0};
    const Json *root = json_read(&arena, file, error);
    bool ok = root && read_field(root, field, error);
    arena_release(&arena);
    return ok;
}
