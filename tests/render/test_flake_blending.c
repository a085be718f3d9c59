// The two back ends, the three ways to blend, and the sort.
#include "base/memory.h"
#include "base/random.h"
#include "render/gl/sort.h"
#include "render/studio.h"
#include "support/check.h"

enum { WIDTH = 321, HEIGHT = 181, CODES = 3 * WIDTH * HEIGHT };

static const char *const WEATHERS[] = {
    "snow_mm_h=5 visibility_m=150 plume=0.4 wind_mps=8 wind_from_deg=70 lights=standard gap_m=25",
    "snow_mm_h=3 visibility_m=300 plume=0.3 time_of_day=night lights=standard gap_m=20",
    "snow_mm_h=9 visibility_m=130 plow_speed_mph=2 time_of_day=dusk gap_m=12", // shapes
    ("snow_mm_h=2 rain_mm_h=20 visibility_m=300 wind_mps=7 wind_from_deg=90 gap_m=30 "
     "wind_field=building-gap foreperiod_s=3 road=highway-10km street_lamps=true "
     "time_of_day=night"),
};

typedef struct {
    uint8_t codes[CODES];
    int in_view;
} Picture;

static void use(Studio *studio, int flakes, Backend backend) {
    studio_use(studio, (RendererDef){WIDTH, HEIGHT, 25, .flakes = flakes, .backend = backend});
}

static void take(Studio *studio, const char *weather, const char *blending, Picture *picture) {
    studio_stage(studio, "speed_delta_mph=0 flash_phase=0.1 flake_blending=%s %s", blending,
                 weather);
    studio_shoot(studio, 0);
    memcpy(picture->codes, studio->codes, CODES);
    picture->in_view = renderer_frame_facts(studio->renderer).flakes_in_view;
}

static double rms_codes_apart(const Picture *a, const Picture *b) {
    double sum = 0;
    for (int i = 0; i < CODES; i++) sum += pow(a->codes[i] - b->codes[i], 2);
    return sqrt(sum / CODES);
}

STUDIO_TEST(both_back_ends_draw_the_same_flakes_and_picture) {
    enum { COUNT = COUNT_OF(WEATHERS) + 2 };
    Picture *cpu = NEW(Picture, COUNT), *gl = NEW(Picture, COUNT);
    for (Backend backend = BACKEND_GL; backend <= BACKEND_CPU; backend++) {
        use(studio, 20000, backend);
        assert_string_equal(renderer_backend_name(studio->renderer),
                            backend == BACKEND_GL ? "gl" : "cpu");
        Picture *pictures = backend == BACKEND_GL ? gl : cpu;
        for (size_t i = 0; i < COUNT_OF(WEATHERS); i++)
            take(studio, WEATHERS[i], "order-independent", &pictures[i]);
        take(studio, WEATHERS[2], "sorted", &pictures[COUNT - 2]);
        take(studio, WEATHERS[0], "additive", &pictures[COUNT - 1]);
    }
    double worst = 0;
    for (int i = 0; i < COUNT - 1; i++) {
        assert_near(gl[i].in_view, cpu[i].in_view, 5);
        assert_near(gl[i].in_view, 20000, 2000);
        assert_error_within(rms_codes_apart(&gl[i], &cpu[i]), 2, &worst);
    }
    assert_true(rms_codes_apart(&gl[COUNT - 1], &cpu[COUNT - 1]) < 3);
    print_message("gl against cpu: at most %.2f codes RMS\n", worst);
    free(cpu);
    free(gl);
}

STUDIO_TEST(the_default_blend_is_close_to_the_sorted_one_and_the_additive_one_is_not) {
    Picture *pictures = NEW(Picture, 2);
    double worst = 0;
    use(studio, 10000, studio->backend);
    for (size_t i = 0; i < 3; i++) {
        take(studio, WEATHERS[i], "sorted", &pictures[0]);
        take(studio, WEATHERS[i], "order-independent", &pictures[1]);
        assert_error_within(rms_codes_apart(&pictures[0], &pictures[1]), 1.5, &worst);
    }
    take(studio, WEATHERS[2], "additive", &pictures[1]);
    assert_true(rms_codes_apart(&pictures[0], &pictures[1]) > 5);
    print_message("default against sorted: at most %.2f codes RMS\n", worst);
    free(pictures);
}

// A dense unlit clump hangs before one that a lamp lights. Only sorting knows which is in front.
STUDIO_TEST(sorting_puts_near_flakes_in_front_of_far_ones) {
    const char *clumps = scratch_write(&studio->scratch, "clumps.json",
                                       "{\"emitters\": ["
                                       "{\"shape\": \"point\", \"at\": [0,5,1.2], \"life_s\": 0.1, "
                                       "\"flake_mm\": 30, \"flakes_per_s\": 1e4},"
                                       "{\"shape\": \"point\", \"at\": [0,29,1.2], \"life_s\": "
                                       "0.1, \"flake_mm\": 30, \"flakes_per_s\": 1e4}]}");
    const char *lamp = scratch_write(&studio->scratch, "lamp.json",
                                     "{\"lamps\": [{\"at\": [0, 1.2], \"size_m\": [0.1, 0.1], "
                                     "\"color\": \"red\", \"candela\": 2000}]}");
    use(studio, 5000, studio->backend);
    double redness[2];
    for (int sorted = 0; sorted < 2; sorted++) {
        studio_stage(studio,
                     "plow_speed_mph=0 speed_delta_mph=0 gap_m=30 bloom=false turbulence=0 "
                     "wind_field=%s lights=%s flake_blending=%s",
                     clumps, lamp, sorted ? "sorted" : "order-independent");
        studio_shoot(studio, 0);
        Color middle = studio_color(studio, WIDTH / 2, HEIGHT / 2);
        redness[sorted] = middle.r / middle.g;
    }
    assert_near(redness[1], 1, 0.06);
    assert_true(redness[0] > 1.2);
}

static int by_key_then_number(const void *a, const void *b) {
    const float *first = a, *second = b;
    int field = first[0] == second[0];
    return (first[field] > second[field]) - (first[field] < second[field]);
}

STUDIO_TEST(the_bitonic_sort_agrees_with_qsort) {
    static const int COUNTS[] = {1, 2, 3, 1000, SORT_ROW, SORT_ROW + 1, 4096, 30001};
    enum { ROWS = 30, ROOM = ROWS * SORT_ROW };
    use(studio, 0, BACKEND_GL);
    Error error = {0};
    GpuSort *sort = gpu_sort_create(&error);
    assert_ok(sort && gpu_sort_reserve(sort, 30001, &error), &error);
    float(*items)[2] = memory_zeroed(ROOM, sizeof *items),
    (*sorted)[2] = memory_zeroed(ROOM, sizeof *items);
    Random random = random_stream(1, "keys");
    for (const int *count = COUNTS; count < COUNTS + COUNT_OF(COUNTS); count++) {
        for (int i = 0; i < ROOM; i++) { // with many ties, and rubbish past the count
            items[i][0] = roundf((float)random_between(&random, -500, 500)) / 8 + 0.01F;
            items[i][1] = (float)i;
        }
        gl_texture_bind(0, gpu_sort_begin(sort, *count));
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SORT_ROW, ROWS, GL_RG, GL_FLOAT, items);
        gl_texture_bind(0, gpu_sort_end(sort));
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RG, GL_FLOAT, sorted);
        qsort(items, (size_t)*count, sizeof *items, by_key_then_number);
        assert_memory_equal(sorted, items, (size_t)*count * sizeof *items);
    }
    free(items);
    free(sorted);
    gpu_sort_destroy(sort);
}

int main(void) {
    const struct CMUnitTest on_each[] = {
        cmocka_unit_test(the_default_blend_is_close_to_the_sorted_one_and_the_additive_one_is_not),
        cmocka_unit_test(sorting_puts_near_flakes_in_front_of_far_ones),
    };
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_back_ends_draw_the_same_flakes_and_picture),
        cmocka_unit_test(the_bitonic_sort_agrees_with_qsort),
    };
    return studio_run_on_both_back_ends(on_each) +
           cmocka_run_group_tests(tests, studio_set_up, studio_tear_down);
}
