// What the store and the export count on, on every system.
#include <errno.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/paths.h"
#include "os/file.h"
#include "os/folder.h"
#include "os/lock.h"
#include "support/check.h"
#include "support/scratch.h"

static void assert_holds(const char *path, const char *expected) {
    Error error;
    char *text = path_read(path, 100, NULL, &error);
    assert_ok(text, &error);
    assert_string_equal(text, expected);
    free(text);
}

TEST(any_name_and_any_bytes_come_back_as_they_were) {
    Scratch scratch = scratch_create();
    const char *path = scratch_write(&scratch, "Zoë 雪 🚜/b.txt", "one\ntwo\r\n\x1A.");
    scratch_write(&scratch, "Zoë 雪 🚜/é.txt", "");
    scratch_write(&scratch, "Zoë 雪 🚜/C.txt", "");
    assert_holds(path, "one\ntwo\r\n\x1A.");
    assert_int_equal(os_entry(path).size, 11);
    char **names = os_folder_list(scratch_path(&scratch, "Zoë 雪 🚜"));
    assert_string_equal(names[0], "C.txt");
    assert_string_equal(names[1], "b.txt");
    assert_string_equal(names[2], "é.txt");
    assert_null(names[3]);
    os_folder_list_release(names);
    scratch_destroy(&scratch);
}

TEST(a_path_may_be_longer_than_260_characters) {
    Scratch scratch = scratch_create();
    Buffer name = {0};
    for (int i = 0; i < 12; i++) buffer_add(&name, "a folder with a rather long name/");
    buffer_add(&name, "file");
    assert_holds(scratch_write(&scratch, name.bytes, "deep"), "deep");
    os_folder_remove_whole(scratch.folder);
    assert_false(path_exists(scratch.folder));
    buffer_release(&name);
    scratch_destroy(&scratch);
}

TEST(renaming_replaces_and_creating_does_not) {
    Scratch scratch = scratch_create();
    const char *old = scratch_write(&scratch, "a", "old"),
               *new = scratch_write(&scratch, "b", "new");
    assert_null(os_create(old, OS_ORDINARY));
    assert_int_equal(errno, EEXIST);
    assert_true(os_sync(new) && os_rename(new, old));
    assert_holds(old, "new");
    assert_int_equal(os_entry(new).kind, OS_ABSENT);
    assert_int_equal(errno, ENOENT);
    scratch_destroy(&scratch);
}

TEST(a_lock_has_one_holder_and_leaves_nothing_behind) {
    Scratch scratch = scratch_create();
    const char *guarded = scratch_write(&scratch, "db", ""), *path = scratch_path(&scratch, "lock");
    for (int turn = 0; turn < 2; turn++) {
        OsLock *file = os_lock_file(path, guarded), *folder = os_lock_folder(scratch.folder);
        assert_true(file && folder);
        assert_null(os_lock_file(path, guarded));
        assert_int_equal(errno, EWOULDBLOCK);
        assert_null(os_lock_folder(scratch.folder));
        os_lock_release(file);
        os_lock_release(folder);
        assert_false(path_exists(path));
    }
    scratch_destroy(&scratch);
}

TEST(a_private_file_stays_so_when_another_is_shared_like_it) {
    Scratch scratch = scratch_create();
    const char *model = scratch_path(&scratch, "db"), *other = scratch_write(&scratch, "copy", "");
    fclose(os_create(model, OS_PRIVATE));
    os_share_like(other, model);
    assert_false(os_is_open_to_all(model) || os_is_open_to_all(other));
    assert_true(os_can_write(model) && os_can_write(other));
    scratch_destroy(&scratch);
}

TEST(paths_split_as_the_system_splits_them) {
    static const struct {
        const char *path, *folder, *name;
    } cases[] = {
        {"a/b/c.db", "a/b", "c.db"},
        {"/c.db", "/", "c.db"},
        {"c.db", ".", "c.db"},
#ifdef _WIN32
        {"C:\\lab\\c.db", "C:\\lab", "c.db"},
        {"C:\\c.db", "C:\\", "c.db"},
        {"d:c.db", "d:", "c.db"},
        {"\\\\server\\share\\c.db", "\\\\server\\share\\", "c.db"},
        {"a/b\\c.db", "a/b", "c.db"},
#else
        {"C:\\lab\\c.db", ".", "C:\\lab\\c.db"},
#endif
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char *folder = path_folder(cases[i].path);
        assert_string_equal(folder, cases[i].folder);
        assert_string_equal(path_file_name(cases[i].path), cases[i].name);
        free(folder);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_name_and_any_bytes_come_back_as_they_were),
        cmocka_unit_test(a_path_may_be_longer_than_260_characters),
        cmocka_unit_test(renaming_replaces_and_creating_does_not),
        cmocka_unit_test(a_lock_has_one_holder_and_leaves_nothing_behind),
        cmocka_unit_test(a_private_file_stays_so_when_another_is_shared_like_it),
        cmocka_unit_test(paths_split_as_the_system_splits_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
