// Replays the fuzzer's samples and findings, and damages the samples in seeded ways.
#include <glob.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/random.h"
#include "fuzz/readers.h"
#include "support/check.h"

typedef void Visit(const Reader *reader, Sandbox *sandbox, const char *path, const Buffer *sample);

static void visit_samples(Visit *visit) {
    Arena arena = {0};
    Sandbox sandbox = sandbox_create();
    for (const Reader *reader = READERS; reader->name; reader++) {
        glob_t found;
        const char *pattern =
            arena_printf(&arena, PROJECT_FOLDER "/tests/fuzz/samples/%s/*", reader->name);
        assert_int_equal(glob(pattern, 0, NULL, &found), 0);
        for (size_t i = 0; i < found.gl_pathc; i++) {
            Error error;
            Buffer sample = {0};
            sample.bytes =
                path_read(found.gl_pathv[i], LIMIT_TEXT_FILE_BYTES, &sample.length, &error);
            assert_ok(sample.bytes, &error);
            visit(reader, &sandbox, found.gl_pathv[i], &sample);
            buffer_release(&sample);
        }
        globfree(&found);
    }
    sandbox_destroy(&sandbox);
    arena_release(&arena);
}

static bool is_good(const char *path) {
    return !strncmp(path_file_name(path), "good-", 5);
}

static void replay(const Reader *reader, Sandbox *sandbox, const char *path, const Buffer *sample) {
    Error error;
    if (reader_try(reader, sandbox, sample->bytes, sample->length, &error) != is_good(path))
        fail_msg("%s was %s", path, is_good(path) ? error.message : "accepted");
}

TEST(good_samples_are_accepted_and_bad_ones_refused) {
    visit_samples(replay);
}

// Puts a piece of text in place of a few bytes, or cuts the sample short.
static void add_damaged(Buffer *out, const Buffer *sample, Random *random) {
    static const char *const PIECES[] = {"",   "0", "-", "9",  "e99",  ",",    ".",
                                         "\"", "[", "}", "\n", "\xFF", "null", "<"};
    size_t at = random_below(random, sample->length), resume = at + random_below(random, 3);
    buffer_add_bytes(out, sample->bytes, at);
    buffer_add(out, PIECES[random_below(random, COUNT_OF(PIECES))]);
    if (resume < sample->length && random_below(random, 20))
        buffer_add_bytes(out, sample->bytes + resume, sample->length - resume);
}

static void damage(const Reader *reader, Sandbox *sandbox, const char *path, const Buffer *sample) {
    enum { ROUNDS = 150 };
    if (!is_good(path)) return;
    Random random = random_stream(1, path_file_name(path));
    Buffer damaged = {0};
    int refusals = 0;
    for (int round = 0; round < ROUNDS; round++) {
        Error error;
        buffer_clear(&damaged);
        add_damaged(&damaged, sample, &random);
        refusals += !reader_try(reader, sandbox, damaged.bytes, damaged.length, &error);
    }
    buffer_release(&damaged);
    assert_true(refusals > 0);
}

TEST(a_damaged_sample_is_usable_or_refused_with_a_message) {
    visit_samples(damage);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(good_samples_are_accepted_and_bad_ones_refused),
        cmocka_unit_test(a_damaged_sample_is_usable_or_refused_with_a_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
