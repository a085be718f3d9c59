#include "base/random.h"
#include "support/check.h"

// SplitMix64's first outputs from a state of 0, as other implementations give them.
TEST(the_stream_is_splitmix64) {
    Random random = random_stream(0, "");
    assert_true(random_bits(&random) == 0xE220A8397B1DCDAFu);
    assert_true(random_bits(&random) == 0x6E789E6AA1B965F4u);
    assert_true(random_bits(&random) == 0x06C45D188009454Fu);
}

TEST(streams_for_different_purposes_are_independent_standard_normals) {
    enum { DRAWS = 40000 };
    Random first = random_stream(7, "gap"), second = random_stream(7, "gaps");
    double sum = 0, squares = 0, products = 0;
    for (int i = 0; i < DRAWS; i++) {
        double x = random_normal(&first);
        sum += x;
        squares += x * x;
        products += x * random_normal(&second);
    }
    double four_errors = 4 / sqrt(DRAWS);
    assert_near(sum / DRAWS, 0, four_errors);
    assert_near(squares / DRAWS, 1, four_errors * M_SQRT2);
    assert_near(products / DRAWS, 0, four_errors);
}

TEST(a_shuffle_gives_every_order_equally_often) {
    enum { SHUFFLES = 60000 };
    Random random = random_stream(3, "order");
    int seen[3][3] = {{0}};
    for (int i = 0; i < SHUFFLES; i++) {
        int items[] = {0, 1, 2};
        random_shuffle(&random, items, 3, sizeof *items);
        seen[items[0]][items[1]]++;
    }
    for (int first = 0; first < 3; first++)
        for (int second = 0; second < 3; second++)
            assert_near(seen[first][second], first == second ? 0 : SHUFFLES / 6.0,
                        4 * sqrt(SHUFFLES * 5 / 36.0));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_stream_is_splitmix64),
        cmocka_unit_test(streams_for_different_purposes_are_independent_standard_normals),
        cmocka_unit_test(a_shuffle_gives_every_order_equally_often),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
