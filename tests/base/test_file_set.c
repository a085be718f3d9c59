#include "base/file_set.h"
#include "base/limits.h"
#include "support/check.h"
#include "support/scratch.h"

#include <unistd.h>

typedef struct {
    Scratch scratch;
    FileSet *files;
    Error error;
} Fixture;

static Fixture with_protocol_open(void) {
    Fixture f = {scratch_create(), file_set_create(), {0}};
    const char *path = scratch_write(&f.scratch, "meine Stra\u00DFe/study.json", "{}");
    assert_ok(file_set_open(f.files, FILE_PROTOCOL, path, &f.error), &f.error);
    return f;
}

static void finish(Fixture *f) {
    file_set_destroy(f->files);
    scratch_destroy(&f->scratch);
}

static void assert_holds(const SourceFile *file, const char *text, const Error *error) {
    assert_ok(file, error);
    assert_string_equal(file ? file->bytes : "", text);
}

TEST(names_are_relative_to_the_protocol_however_windows_wrote_them) {
    Fixture f = with_protocol_open();
    scratch_write(&f.scratch, "meine Stra\u00DFe/roads/B12.csv", "road");
    assert_holds(file_set_open(f.files, FILE_ROAD, "roads/B12.csv", &f.error), "road", &f.error);
    assert_holds(file_set_open(f.files, FILE_ROAD, " roads\\b12.CSV ", &f.error), "road", &f.error);
    finish(&f);
}

TEST(a_file_keeps_the_bytes_that_were_first_read) {
    Fixture f = with_protocol_open();
    scratch_write(&f.scratch, "meine Stra\u00DFe/a.csv", "first");
    assert_ok(file_set_open(f.files, FILE_ROAD, "a.csv", &f.error), &f.error);
    scratch_write(&f.scratch, "meine Stra\u00DFe/a.csv", "second");
    assert_holds(file_set_open(f.files, FILE_ROAD, "a.csv", &f.error), "first", &f.error);
    finish(&f);
}

TEST(a_sealed_copy_serves_the_same_files_and_no_others) {
    Fixture f = with_protocol_open();
    scratch_write(&f.scratch, "meine Stra\u00DFe/car/car.obj", "model");
    scratch_write(&f.scratch, "meine Stra\u00DFe/car/paint.png", "texture");
    const SourceFile *model = file_set_open(f.files, FILE_VEHICLE, "car/car.obj", &f.error);
    assert_ok(file_set_open_beside(f.files, model, "paint.png", &f.error), &f.error);
    FileSet *sealed = file_set_create_sealed();
    for (size_t i = 0; i < file_set_count(f.files); i++)
        file_set_add(sealed, file_set_at(f.files, i));
    finish(&f);

    model = file_set_open(sealed, FILE_VEHICLE, "car/car.obj", &f.error);
    assert_holds(model, "model", &f.error);
    assert_holds(file_set_open_beside(sealed, model, "paint.png", &f.error), "texture", &f.error);
    assert_null(file_set_open(sealed, FILE_ROAD, "straight", &f.error));
    file_set_destroy(sealed);
}

TEST(an_unknown_name_is_refused_with_the_bundled_ones) {
    Fixture f = with_protocol_open();
    assert_null(file_set_open(f.files, FILE_ROAD, "strait", &f.error));
    assert_int_equal(f.error.kind, ERROR_INPUT);
    assert_contains(f.error.message, "\"strait\"");
    assert_contains(f.error.message, "straight");
    finish(&f);
}

TEST(a_file_past_the_limit_is_refused) {
    Fixture f = with_protocol_open();
    const char *path = scratch_write(&f.scratch, "huge.json", "");
    assert_int_equal(truncate(path, LIMIT_TEXT_FILE_BYTES + 1), 0);
    assert_null(file_set_open(f.files, FILE_LIGHTS, path, &f.error));
    assert_contains(f.error.message, "limit of 4 MB");
    finish(&f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_relative_to_the_protocol_however_windows_wrote_them),
        cmocka_unit_test(a_file_keeps_the_bytes_that_were_first_read),
        cmocka_unit_test(a_sealed_copy_serves_the_same_files_and_no_others),
        cmocka_unit_test(an_unknown_name_is_refused_with_the_bundled_ones),
        cmocka_unit_test(a_file_past_the_limit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
