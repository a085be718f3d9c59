#include "render/prepare/landscape/ribbon.h"

#include "base/maths.h"
#include "base/memory.h"
#include "world/road/roadside.h"
#include "world/road/street_lamps.h"
#include "world/terrain/noise.h"

// A verge ends in a skirt that sinks into the land.
enum { VERGE_VERTICES = VERGE_KNOT_COUNT + 1, ROAD_COLUMNS = 12, FAR_COLUMNS = 2 };
enum { LEFT, RIGHT, SIDES };
enum { PATTERN_DRIFTS = 11, PATTERN_BANKS, PATTERN_HEAPS };
static const double SKIRT_SLOPE = 0.36;
static const double STRAY_RAD = 0.0003; // of a chord from the road: half a pixel or so

// Light and haze are worked out at vertices. Rows that travel with the eye keep them from rippling
// as fixed rows go by. They lie on the surface between those, so its shape never changes.
static const double TRAVELLING_M[] = {-14, -7,  -3, 0,  2,  3,  3.8, 4.7, 5.7, 6.8,
                                      8.1, 9.7, 12, 15, 19, 24, 31,  40,  90};
// In the dark, these do the same for the pool of light behind the plow.
static const double TRAILING_M[] = {-9, -5, -2.5, -1, 1, 4};
enum { MOVING_ROWS = COUNT_OF(TRAVELLING_M) + COUNT_OF(TRAILING_M) };

typedef struct RibbonRow {
    double s_m;
    Vec3 at;         // of the road's reference line, in the world
    double needed_m; // from farther off, it is skipped
    bool left_out;
    GroundVertex road[ROAD_COLUMNS + 1];        // from left to right
    GroundVertex verges[SIDES][VERGE_VERTICES]; // outward
} RibbonRow;

// What the vertices of one row share.
typedef struct {
    const Site *site;
    const Stage *stage;
    const VergeKnot *knots;
    RoadPoint point;
    double s_m, from_drive_m;
    Vec3 forward;
    double own_side; // 1 where traffic keeps left, else -1
} Section;

static GroundVertex vertex_at(const Section *section, Vec3 at, Vec3 toward_left, double left_m) {
    const RoadPoint *point = &section->point;
    double own_edge_m = section->own_side > 0 ? point->left_edge_m : point->right_edge_m;
    GroundVertex vertex = {.street_lux =
                               (float)street_lamps_lux(section->stage, section->s_m,
                                                       section->own_side * (left_m - own_edge_m)),
                           .place = {(float)(section->own_side * (left_m - point->lane_middle_m)),
                                     (float)(section->s_m - section->site->def.terrain.from_m)}};
    vertex.at = floats_of(vec3_sub(at, section->site->origin));
    vertex.normal = floats_of(vec3_unit(vec3_cross(section->forward, toward_left)));
    return vertex;
}

static double shoulder_left_m(const Section *section, int side) {
    double shoulder_m = section->knots[0].beyond_edge_m;
    return side == LEFT ? section->point.left_edge_m + shoulder_m
                        : section->point.right_edge_m - shoulder_m;
}

static void lay_road(const Section *section, RibbonRow *row) {
    const RoadPoint *point = &section->point;
    Vec3 toward_left = vec3_sub(road_surface_at(point, 1), point->at);
    double side = section->own_side, middle_m = point->lane_middle_m;
    double left = side * (point->left_edge_m - middle_m);
    double right = side * (point->right_edge_m - middle_m);
    double drift = terrain_noise(section->s_m / 23, 0, PATTERN_DRIFTS);
    for (int i = 0; i <= ROAD_COLUMNS; i++) {
        double left_m = i == ROAD_COLUMNS
                            ? shoulder_left_m(section, RIGHT)
                            : lerp(shoulder_left_m(section, LEFT), shoulder_left_m(section, RIGHT),
                                   (double)i / ROAD_COLUMNS);
        GroundVertex *vertex = &row->road[i];
        *vertex = vertex_at(section, road_surface_at(point, left_m), toward_left, left_m);
        vertex->sealed = (float)(i == 0 || i == ROAD_COLUMNS);
        vertex->snow = (float)drift;
        vertex->road.centre_line_m = (float)(side * (point->centre_line_m - middle_m));
        vertex->road.near_edge_m = (float)fmax(left, right);
        vertex->road.far_edge_m = (float)fmin(left, right);
        vertex->road.lane_width_m = (float)point->lane_width_m;
    }
}

// The knots of one verge, with an uneven bank, and then its skirt.
static void shape_verge(const Section *section, int side, VergeKnot knots[VERGE_VERTICES]) {
    double heap = 0.6 * terrain_noise(section->s_m / 31, side, PATTERN_BANKS) +
                  0.4 * terrain_noise(section->s_m / 3, side, PATTERN_HEAPS);
    for (int i = 0; i < VERGE_KNOT_COUNT; i++) {
        knots[i] = section->knots[i];
        if (knots[i].height_m > 0) knots[i].height_m *= 1 - 0.5 * heap * knots[i].bank_share;
    }
    VergeKnot last = knots[VERGE_KNOT_COUNT - 1];
    double skirt_m = terrain_facet_m(section->from_drive_m);
    double drop_m = road_is_bare(section->stage->road) ? 0.05 : SKIRT_SLOPE * skirt_m;
    knots[VERGE_KNOT_COUNT] = (VergeKnot){last.beyond_edge_m + skirt_m, last.height_m - drop_m, 0};
}

static void lay_verge(const Section *section, int side, GroundVertex *vertices) {
    const RoadPoint *point = &section->point;
    VergeKnot knots[VERGE_VERTICES];
    shape_verge(section, side, knots);
    double sign = side == LEFT ? 1 : -1, start_m = shoulder_left_m(section, side);
    Vec3 left = {-sin(point->heading_rad), cos(point->heading_rad), 0};
    // On the inside of a tight bend, a verge stops short of the centre, where it would fold over.
    double room_m = fmax(0.9 / fmax(sign * point->curvature_per_m, 1e-6) - sign * start_m, 1);
    for (int i = 0; i < VERGE_VERTICES; i++) {
        double out_m = fmin(knots[i].beyond_edge_m - knots[0].beyond_edge_m, room_m);
        Vec3 at = vec3_step(road_surface_at(point, start_m), left, sign * out_m);
        at.z += knots[i].height_m;
        const VergeKnot *before = &knots[i > 0 ? i - 1 : 0];
        const VergeKnot *after = &knots[i < VERGE_KNOT_COUNT - 1 ? i + 1 : VERGE_KNOT_COUNT - 1];
        double slope = i == 0 || before == after
                           ? 0
                           : (after->height_m - before->height_m) /
                                 (after->beyond_edge_m - before->beyond_edge_m);
        GroundVertex *vertex = &vertices[i];
        *vertex =
            vertex_at(section, at, (Vec3){left.x, left.y, sign * slope}, start_m + sign * out_m);
        vertex->sealed = i == 0 ? 2.0f : (float)(i == VERGE_KNOT_COUNT);
        vertex->snow = (float)roadside_verge_cover(&section->stage->params, &knots[i], fabs(slope));
        vertex->land.bank_share = (float)(i < 2 ? knots[i].bank_share : 0.3 * knots[i].bank_share);
        vertex->land.lumps = (float)knots[i].bank_share;
        vertex->land.pooling =
            (float)(knots[i].height_m < before->height_m && knots[i].height_m < after->height_m);
    }
}

// Rows lie close enough that a chord strays from the road by less than a pixel or so.
static double row_spacing_m(const Section *section) {
    double stray_m = 0.006 + STRAY_RAD * section->from_drive_m;
    double chord_m = sqrt(8 * stray_m / fmax(fabs(section->point.curvature_per_m), 1e-4));
    double longest_m = street_lamps_are_lit(section->stage) ? 3 + 0.015 * section->from_drive_m
                                                            : 6 + 0.03 * section->from_drive_m;
    return clamp(chord_m, 1, fmin(longest_m, 30));
}

static double reach_m(const RibbonRow *row) {
    return fabsf(row->verges[LEFT][VERGE_KNOT_COUNT].place[0]) +
           fabsf(row->verges[RIGHT][VERGE_KNOT_COUNT].place[0]);
}

// A long drive has close rows far ahead. With distance, every second one goes, and then again.
static void find_needs(Ribbon *ribbon) {
    enum { ALWAYS_EVERY = 8 };
    _Static_assert(CLUMP_SIZE % ALWAYS_EVERY == 0, "a clump starts with a row that is drawn");
    const double SPAN_RAD = 0.02;
    for (size_t i = 0; i < ribbon->row_count; i++) {
        RibbonRow *row = &ribbon->rows[i];
        size_t step = i & -i;
        row->needed_m = INFINITY;
        if (i % ALWAYS_EVERY == 0 || i + step >= ribbon->row_count) continue;
        const RibbonRow *before = row - step, *after = row + step;
        double span_m = after->s_m - before->s_m;
        Vec3 chord = vec3_step(before->at, vec3_sub(after->at, before->at),
                               (row->s_m - before->s_m) / span_m);
        row->needed_m = fmax(span_m / SPAN_RAD, vec3_length(vec3_sub(row->at, chord)) / STRAY_RAD);
    }
}

void ribbon_prepare(Ribbon *ribbon, const Site *site, const Stage *stage) {
    VergeKnot knots[VERGE_KNOT_COUNT];
    for (int i = 0; i < VERGE_KNOT_COUNT; i++) knots[i] = roadside_verge_knot(stage, i);
    ribbon->near_columns =
        stage->sky.is_dark && stage->params.horizon_cd_m2 < 20 ? ROAD_COLUMNS : 4;
    ribbon->row_count = 0;
    clumps_empty(&ribbon->clumps);
    const TerrainDef *drive = &site->def.terrain;
    Section section = {site, stage, knots, .s_m = drive->from_m - TERRAIN_ROAD_REACH_M};
    while (section.s_m < drive->to_m + TERRAIN_ROAD_REACH_M) {
        RoadPoint point = section.point = road_point_at(stage->road, section.s_m);
        section.from_drive_m = terrain_from_drive_m(site->terrain, point.at.x, point.at.y);
        section.forward = (Vec3){cos(point.heading_rad), sin(point.heading_rad), point.grade};
        section.own_side = roadside_own_side(&point);
        RESERVE(ribbon->rows, ribbon->row_capacity, ribbon->row_count + 1);
        RibbonRow *row = &ribbon->rows[ribbon->row_count++];
        row->s_m = section.s_m;
        row->at = point.at;
        row->left_out = terrain_leaves_out(site->terrain, section.s_m);
        lay_road(&section, row);
        for (int side = 0; side < SIDES; side++) lay_verge(&section, side, row->verges[side]);
        double spacing_m = row_spacing_m(&section);
        clumps_add(&ribbon->clumps, point.at, reach_m(row) + spacing_m);
        section.s_m += spacing_m;
    }
    find_needs(ribbon);
}

static RibbonRow row_between(const RibbonRow *a, const RibbonRow *b, double s_m) {
    RibbonRow row = {.s_m = s_m};
    double share = (s_m - a->s_m) / (b->s_m - a->s_m);
    for (int i = 0; i <= ROAD_COLUMNS; i++)
        row.road[i] = ground_vertex_between(&a->road[i], &b->road[i], share);
    for (int side = 0; side < SIDES; side++)
        for (int i = 0; i < VERGE_VERTICES; i++)
            row.verges[side][i] =
                ground_vertex_between(&a->verges[side][i], &b->verges[side][i], share);
    return row;
}

// Vertices in the batch, from left to right.
typedef struct {
    uint32_t first, columns;
} Strand;

typedef struct {
    bool started;
    Strand road, verges[SIDES];
} Seam;

static Strand add_strand(GroundBatch *batch, const GroundVertex *leftmost, int columns, int step) {
    Strand strand = {ground_batch_add_vertex(batch, leftmost), (uint32_t)columns};
    for (int i = 1; i <= columns; i++) ground_batch_add_vertex(batch, leftmost + i * step);
    return strand;
}

static void stitch(GroundBatch *batch, GroundKind kind, Strand near, Strand far) {
    uint32_t i = 0, j = 0;
    while (i < near.columns || j < far.columns) {
        bool along_near = (2 * i + 1) * far.columns <= (2 * j + 1) * near.columns;
        uint32_t next = along_near ? near.first + i + 1 : far.first + j + 1;
        ground_batch_add_triangle(batch, kind, near.first + i, next, far.first + j);
        i += along_near;
        j += !along_near;
    }
}

static void add_row(GroundBatch *batch, Seam *seam, const RibbonRow *row, int columns) {
    const int VERGE_COLUMNS = VERGE_VERTICES - 1;
    Seam next = {.started = true};
    next.road = add_strand(batch, row->road, columns, ROAD_COLUMNS / columns);
    next.verges[LEFT] = add_strand(batch, &row->verges[LEFT][VERGE_COLUMNS], VERGE_COLUMNS, -1);
    next.verges[RIGHT] = add_strand(batch, row->verges[RIGHT], VERGE_COLUMNS, 1);
    if (seam->started) {
        stitch(batch, GROUND_ROAD, seam->road, next.road);
        for (int side = 0; side < SIDES; side++)
            stitch(batch, GROUND_LAND, seam->verges[side], next.verges[side]);
    }
    *seam = next;
}

static bool may_show(const GroundBatch *batch, const RibbonRow *a, const RibbonRow *b) {
    Vec3 from_eye = vec3_sub(doubles_of(a->road[ROAD_COLUMNS / 2].at), batch->eye);
    return sight_meets(batch->sight, from_eye, 0.6 * reach_m(a) + b->s_m - a->s_m);
}

static bool is_needed(const RibbonRow *row, const Sight *sight) {
    return vec3_length(vec3_sub(row->at, sight->view->eye.at)) < row->needed_m;
}

size_t ribbon_vertex_count(const Ribbon *ribbon) {
    return (ribbon->row_count + MOVING_ROWS) * (ROAD_COLUMNS + 1 + SIDES * VERGE_VERTICES);
}

// Their places along the road, in order. Returns how many there are.
static size_t place_moving_rows(const Ribbon *ribbon, const Sight *sight, double *s_m) {
    size_t count = 0;
    for (; count < COUNT_OF(TRAVELLING_M); count++)
        s_m[count] = sight->eye_s_m + TRAVELLING_M[count];
    if (ribbon->near_columns < ROAD_COLUMNS) return count;
    for (size_t i = 0; i < COUNT_OF(TRAILING_M); i++) {
        double next_m = sight->eye_s_m + sight->scene->gap_m + TRAILING_M[i];
        size_t place = count++;
        for (; place > 0 && s_m[place - 1] > next_m; place--) s_m[place] = s_m[place - 1];
        s_m[place] = next_m;
    }
    return count;
}

void ribbon_add_to_batch(const Ribbon *ribbon, GroundBatch *batch) {
    const Road *road = batch->sight->scene->stage->road;
    double eye_m = batch->sight->eye_s_m;
    // A loop is drawn once round, and joins up behind the eye.
    double once_m = road_is_loop(road) ? road_length_m(road) : INFINITY;
    double first_m = eye_m - 0.2 * once_m, last_m = eye_m + 0.8 * once_m;
    double moving_m[MOVING_ROWS];
    const double *moving = moving_m,
                 *end = moving_m + place_moving_rows(ribbon, batch->sight, moving_m);
    Seam seam = {0};
    for (size_t next = 0;;) {
        size_t seen = clumps_next_seen(&ribbon->clumps, next, batch->sight);
        if (seen + 1 >= ribbon->row_count) return;
        seam.started &= seen == next;
        for (next = seen + 1; !is_needed(&ribbon->rows[next], batch->sight);) next++;
        const RibbonRow *a = &ribbon->rows[seen], *b = &ribbon->rows[next];
        if (b->s_m < first_m || a->s_m > last_m || a->left_out || b->left_out ||
            !may_show(batch, a, b)) {
            seam.started = false;
            continue;
        }
        bool near = b->s_m > moving_m[0] && b->s_m < end[-1];
        if (!seam.started) add_row(batch, &seam, a, near ? ribbon->near_columns : FAR_COLUMNS);
        for (; moving < end && *moving < b->s_m; moving++) {
            if (*moving <= a->s_m) continue;
            RibbonRow row = row_between(a, b, *moving);
            add_row(batch, &seam, &row, ribbon->near_columns);
        }
        add_row(batch, &seam, b, near ? ribbon->near_columns : FAR_COLUMNS);
    }
}

void ribbon_release(Ribbon *ribbon) {
    free(ribbon->rows);
    clumps_release(&ribbon->clumps);
    *ribbon = (Ribbon){0};
}
