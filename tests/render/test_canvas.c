// White is drawn on black, so the sum of the pixels is the area that a shape covers.
#include "base/memory.h"
#include "render/canvas.h"
#include "support/check.h"

enum { WIDTH = 150, HEIGHT = 100 };
static const Ink WHITE = {255, 255, 255, 255};
static Canvas *canvas;
static uint8_t rgb[HEIGHT][WIDTH][3];

static void flush_onto_grey(uint32_t code) {
    static uint32_t pixels[HEIGHT * WIDTH];
    for (int i = 0; i < HEIGHT * WIDTH; i++) pixels[i] = code * 0x010101;
    canvas_flush_onto_pixels(canvas, pixels);
    for (int i = 0; i < HEIGHT * WIDTH; i++)
        for (int channel = 0; channel < 3; channel++)
            rgb[i / WIDTH][i % WIDTH][channel] = (uint8_t)(pixels[i] >> (16 - 8 * channel));
}

static double flushed_area(void) {
    flush_onto_grey(0);
    double area = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) area += rgb[y][x][1] / 255.0;
    return area;
}

TEST(a_rectangle_has_its_exact_codes_and_is_gone_after_a_flush) {
    canvas_rect(canvas, 30, 30, 48, 48, (Ink){1, 255, 254, 255});
    assert_near(flushed_area(), 48 * 48, 1e-6);
    assert_memory_equal(rgb[77][77], ((uint8_t[]){1, 255, 254}), 3);
    canvas_rect(canvas, 30, 30, 1, 1, WHITE);
    assert_near(flushed_area(), 1, 1e-6);
}

TEST(ink_is_blended_once_however_the_shapes_lie) {
    canvas_rect(canvas, -10, 0, 500, 40, (Ink){0, 0, 0, 51});
    canvas_rect(canvas, 0, 20, 40, 500, (Ink){0, 0, 0, 51});
    flush_onto_grey(200);
    assert_int_equal(rgb[0][WIDTH - 1][0], 160);
    assert_int_equal(rgb[HEIGHT - 1][0][0], 160);
    assert_int_equal(rgb[30][30][0], 128);
    assert_int_equal(rgb[50][50][0], 200);
}

TEST(smooth_shapes_cover_their_true_areas) {
    canvas_rounded(canvas, (CanvasBox){10.3F, 10.6F, 100, 60}, 20, WHITE);
    assert_near(flushed_area(), 100 * 60 - (4 - M_PI) * 20 * 20, 2);
    canvas_outline(canvas, (CanvasBox){10.5F, 10, 80, 80}, 40, 3, WHITE);
    assert_near(flushed_area(), M_PI * (40 * 40 - 37 * 37), 2);
    canvas_outline(canvas, (CanvasBox){10, 10, 80, 50}, 0, 3, WHITE);
    assert_near(flushed_area(), 80 * 50 - 74 * 44, 1e-6);
    canvas_line(canvas, (CanvasPoint){10, 80}, (CanvasPoint){130, 30}, 1.5F, WHITE);
    assert_near(flushed_area(), 130 * 1.5, 0.5);
    const CanvasPoint dart[] = {{20, 10}, {100, 50}, {20, 90}, {50, 50}};
    canvas_polygon(canvas, dart, COUNT_OF(dart), WHITE);
    assert_near(flushed_area(), 80 * 80 / 2.0 - 80 * 30 / 2.0, 0.5);
}

TEST(shapes_are_cut_at_the_edge_and_at_the_clip) {
    const CanvasPoint diamond[] = {{0, -40}, {40, 0}, {0, 40}, {-40, 0}};
    canvas_polygon(canvas, diamond, COUNT_OF(diamond), WHITE);
    assert_near(flushed_area(), 40 * 40 / 2.0, 0.5);
    canvas_clip(canvas, &(CanvasBox){50, 50, 500, 500});
    canvas_rounded(canvas, (CanvasBox){20, 20, 60, 60}, 30, WHITE);
    canvas_text(canvas, 0, 0, (TextStyle){.size_px = 20, .ink = WHITE}, "outside");
    assert_near(flushed_area(), M_PI * 30 * 30 / 4, 1);
}

TEST(a_shrunk_picture_averages_its_fine_detail_and_keeps_its_way_up) {
    uint8_t stripes[40][80][3] = {0};
    for (int y = 0; y < 20; y++)
        for (int x = 0; x < 80; x += 2) stripes[y][x][1] = 200;
    CanvasPicture *picture = canvas_picture_create(&stripes[0][0][0], 80, 40, 3);
    canvas_picture(canvas, picture, canvas_picture_fit(picture, (CanvasBox){0, 0, 20, 30}));
    flushed_area();
    assert_int_equal(rgb[9][10][1], 0);
    assert_int_equal(rgb[11][10][1], 100);
    assert_int_equal(rgb[18][10][1], 0);
    canvas_picture_destroy(picture);
}

TEST(each_paragraph_starts_from_its_own_side_of_the_column) {
    TextStyle style = {.size_px = 20, .ink = WHITE, .align = ALIGN_READING, .wrap_px = WIDTH};
    float height = canvas_text(canvas, 0, 0, style, "ab\nאב");
    assert_true(flushed_area() > 50);
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            if (rgb[y][x][1]) assert_true((float)y < height / 2 ? x < 30 : x > WIDTH - 30);
}

int main(void) {
    Error error;
    canvas = canvas_create_alone(WIDTH, HEIGHT, &error);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rectangle_has_its_exact_codes_and_is_gone_after_a_flush),
        cmocka_unit_test(ink_is_blended_once_however_the_shapes_lie),
        cmocka_unit_test(smooth_shapes_cover_their_true_areas),
        cmocka_unit_test(shapes_are_cut_at_the_edge_and_at_the_clip),
        cmocka_unit_test(a_shrunk_picture_averages_its_fine_detail_and_keeps_its_way_up),
        cmocka_unit_test(each_paragraph_starts_from_its_own_side_of_the_column),
    };
    int failed = canvas ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
    canvas_destroy(canvas);
    return failed;
}
