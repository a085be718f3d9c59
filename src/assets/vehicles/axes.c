// Turns a model to our axes, working out those that its description leaves open.
#include "assets/vehicles/stance.h"
#include "base/maths.h"
#include "world/pose.h"

enum { CELLS = 15 }; // odd, so that no plane of symmetry is a cell's edge

// A vehicle's shape, as the cells of its bounding box that hold a vertex.
typedef struct {
    bool filled[CELLS][CELLS][CELLS];
} ModelShape;

static Vec3 direction_of(int line) {
    return (Vec3){line == 0, line == 1, line == 2};
}

static Vec3 axis_direction(Axis axis) {
    return vec3_scale(direction_of(axis / 2), axis % 2 ? -1 : 1);
}

static ModelShape shape_of(const Vehicle *vehicle, Bounds bounds) {
    ModelShape shape = {0};
    Vec3 size = bounds_size(bounds);
    for (size_t i = 0; i < vehicle->vertex_count; i++) {
        Vec3 offset = vec3_sub(draft_vector(vehicle->vertices[i].at), bounds.low);
        int cell[3];
        for (int line = 0; line < 3; line++)
            cell[line] = (int)clamp(CELLS * along(offset, line) / fmax(along(size, line), 1e-30), 0,
                                    CELLS - 1);
        shape.filled[cell[0]][cell[1]][cell[2]] = true;
    }
    return shape;
}

// The share of the filled cells whose mirror image is empty.
static double asymmetry(const ModelShape *shape, int line) {
    double filled = 0, unmatched = 0;
    for (int i = 0; i < CELLS * CELLS * CELLS; i++) {
        int cell[] = {i / (CELLS * CELLS), i / CELLS % CELLS, i % CELLS};
        if (!shape->filled[cell[0]][cell[1]][cell[2]]) continue;
        cell[line] = CELLS - 1 - cell[line];
        filled++;
        unmatched += !shape->filled[cell[0]][cell[1]][cell[2]];
    }
    return unmatched / filled;
}

static Vec3 piece_offset(const Draft *draft, const Piece *piece, Bounds all) {
    Bounds bounds = BOUNDS_EMPTY;
    bounds_add_piece(&bounds, draft, piece);
    return vec3_sub(bounds_middle(bounds), bounds_middle(all));
}

static int length_line(const Draft *draft, Bounds bounds) {
    Vec3 size = bounds_size(bounds);
    if (draft->description.forward != AXIS_GUESS) return draft->description.forward / 2;
    return size.y > fmax(size.x, size.z) ? 1 : size.x > size.z ? 0 : 2;
}

// Of the two lines across its length a vehicle is symmetric along one, and the other is up. Where
// that does not tell, it is y, or z for a model that lies along y.
static Axis guess_up(const Draft *draft, Bounds bounds) {
    Vec3 size = bounds_size(bounds);
    int length = length_line(draft, bounds);
    int up = length == 1 ? 2 : 1, across = 3 - length - up;
    ModelShape shape = shape_of(draft->vehicle, bounds);
    if (asymmetry(&shape, across) > 0.15 + 2 * asymmetry(&shape, up)) up = across;
    double wheels_above = 0;
    for (const Piece *piece = draft->pieces; piece < draft->pieces + draft->piece_count; piece++)
        if (piece->wheel_node) wheels_above += along(piece_offset(draft, piece, bounds), up);
    return (Axis)(2 * up + (wheels_above > 0.1 * along(size, up)));
}

// Joining a model's parts leaves the whole with the name of one, and a truck may be a "wheeler".
static void find_misnamed_wheels(Draft *draft, Bounds all) {
    Piece *end = draft->pieces + draft->piece_count;
    for (Piece *first = draft->pieces, *next = first; first < end; first = next) {
        Bounds own = BOUNDS_EMPTY;
        for (; next < end && next->wheel_node == first->wheel_node; next++)
            bounds_add_piece(&own, draft, next);
        bool spans_all = first->wheel_node != NULL;
        for (int line = 0; line < 3; line++)
            spans_all &= along(bounds_size(own), line) > 0.7 * along(bounds_size(all), line);
        for (Piece *piece = first; spans_all && piece < next; piece++) {
            piece->is_misnamed = piece->node == piece->wheel_node;
            piece->wheel_node = NULL;
        }
    }
}

// Notes in the vehicle what its wheels do not bear out.
static Axis find_up(Draft *draft, Bounds bounds) {
    Axis given = draft->description.up;
    if (draft->edition == EDITION_FIRST)
        return given == AXIS_GUESS ? guess_up(draft, bounds) : given;
    if (!draft->description.wheels) find_misnamed_wheels(draft, bounds);
    Axis shown = stance_find_up(draft, bounds, length_line(draft, bounds));
    if (given != AXIS_GUESS) {
        if (shown != AXIS_GUESS && shown != given) draft->vehicle->wheels_up = AXIS_NAMES[shown];
        return given;
    }
    if (shown != AXIS_GUESS) return shown;
    Axis guessed = guess_up(draft, bounds);
    draft->vehicle->assumed_up = AXIS_NAMES[guessed];
    return guessed;
}

// 1 for a name that belongs at the front, -1 for one at the rear, else 0.
static int end_named(const char *name, bool is_wheel) {
    static const char *const front[] = {"front",  "headl",      "head_l",     "grille",
                                        "bonnet", "windshield", "windscreen", NULL};
    static const char *const rear[] = {"rear", "back", "tail", "brakel", "brake_l", "trunk", NULL};
    static const char *const front_wheel[] = {"_fl", "_fr", "_lf", "_rf", ".fl",
                                              ".fr", "lfl", "lfr", ".ft", NULL};
    static const char *const neither[] = {"mirror", "detail", "backg", "seat", NULL};
    if (description_name_has(name, neither)) return 0;
    if (is_wheel && description_name_has(name, front_wheel)) return 1;
    return description_name_has(name, front) - description_name_has(name, rear);
}

// Toward the parts and materials that are named for the front. Without any, it is +z as in glTF,
// -y as in Blender, or +x.
static Axis guess_forward(Draft *draft, Axis up, Bounds bounds) {
    static const Axis usual[] = {AXIS_PLUS_X, AXIS_MINUS_Y, AXIS_PLUS_Z};
    int first = (up / 2 + 1) % 3, second = (up / 2 + 2) % 3;
    Vec3 size = bounds_size(bounds);
    int line = along(size, first) >= along(size, second) ? first : second;
    double front = 0;
    for (const Piece *piece = draft->pieces; piece < draft->pieces + draft->piece_count; piece++) {
        const struct aiNode *node = piece->wheel_node ? piece->wheel_node : piece->node;
        int end = piece->is_misnamed ? 0 : end_named(node->mName.data, piece->wheel_node);
        if (!end) end = end_named(draft->materials[piece->mesh->mMaterialIndex].name, false);
        if (end) front += end * along(piece_offset(draft, piece, bounds), line);
    }
    if (fabs(front) > 0.1 * along(size, line)) return (Axis)(2 * line + (front < 0));
    draft->vehicle->assumed_forward = AXIS_NAMES[usual[line]];
    return usual[line];
}

void draft_turn(Draft *draft) {
    Vehicle *vehicle = draft->vehicle;
    Bounds bounds = bounds_of_vehicle(vehicle, INFINITY);
    Axis up = find_up(draft, bounds), forward = draft->description.forward;
    if (forward == AXIS_GUESS) forward = guess_forward(draft, up, bounds);
    Pose axes = {.up = axis_direction(up), .forward = axis_direction(forward)};
    axes.right = vec3_cross(axes.forward, axes.up);
    for (size_t i = 0; i < vehicle->vertex_count; i++) {
        VehicleVertex *vertex = &vehicle->vertices[i];
        draft_store(vertex->at, pose_to_local(&axes, draft_vector(vertex->at)));
        draft_store(vertex->normal, pose_to_local(&axes, draft_vector(vertex->normal)));
    }
}
