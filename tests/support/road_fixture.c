#include "support/road_fixture.h"

#include "assets/roads/load.h"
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
