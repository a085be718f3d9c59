#include "support/road_fixture.h"

#include "assets/roads/load.h"
#include "base/maths.h"
#include "support/check.h"
#include "support/scratch.h"

static Road *try_load(const char *name, const char *road_id, Error *error) {
    FileSet *files = file_set_create();
    Road *road = road_load(files, name, road_id, error);
    file_set_destroy(files);
    return road;
}

Road *road_named(const char *name, const char *road_id) {
    Error error = {0};
    Road *road = try_load(name, road_id, &error);
    assert_ok(road, &error);
    return road;
}

Road *road_from_text(const char *file_name, const char *text) {
    Scratch scratch = scratch_create();
    Road *road = road_named(scratch_write(&scratch, file_name, text), "");
    scratch_destroy(&scratch);
    return road;
}

void assert_road_refused(const char *file_name, const char *text, const char *cause) {
    Scratch scratch = scratch_create();
    Error error = {0};
    assert_null(try_load(scratch_write(&scratch, file_name, text), "", &error));
    scratch_destroy(&scratch);
    assert_int_equal(error.kind, ERROR_INPUT);
    assert_contains(error.message, file_name);
    assert_contains(error.message, cause);
}

static double verge_height_m(const Stage *stage, double beyond_edge_m) {
    int next = 1;
    while (next + 1 < VERGE_KNOT_COUNT &&
           roadside_verge_knot(stage, next).beyond_edge_m < beyond_edge_m)
        next++;
    VergeKnot a = roadside_verge_knot(stage, next - 1), b = roadside_verge_knot(stage, next);
    double share = (beyond_edge_m - a.beyond_edge_m) / (b.beyond_edge_m - a.beyond_edge_m);
    return lerp(a.height_m, b.height_m, clamp(share, 0, 1));
}

double roadside_ground_z(const Stage *stage, const RoadPoint *point, double left_m) {
    double shoulder_m = roadside_verge_knot(stage, 0).beyond_edge_m;
    double paved_m =
        clamp(left_m, point->right_edge_m - shoulder_m, point->left_edge_m + shoulder_m);
    double paved_z = point->at.z + paved_m * sin(point->bank_rad);
    if (paved_m == left_m) return paved_z;
    return paved_z + verge_height_m(stage, shoulder_m + fabs(left_m - paved_m));
}
