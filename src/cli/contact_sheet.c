#include "cli/contact_sheet.h"

#include <string.h>

#include "base/memory.h"
#include "cli/frame_files.h"
#include "cli/terminal.h"
#include "render/canvas.h"
#include "world/contrast.h"
#include "world/motion.h"

enum { MARGIN_PX = 12, LABEL_PAD_PX = 4, NEAREST_GAP_M = 1 };

typedef struct {
    const SheetDef *def;
    Canvas *canvas;
    TextStyle style;
    int count, columns, label_px;
    int width, height;
    uint8_t *rgb, *picture;
} Sheet;

bool picture_time_check(const Stage *stage, double time_s, Error *error) {
    Params until_then = stage->params;
    until_then.timeout_s = fmax(time_s, 0);
    if (motion_gap_m(&until_then, time_s) < NEAREST_GAP_M)
        return FAIL(error, ERROR_INPUT,
                    "--time: by %g s the %.3g m gap has closed and the subject has hit the plow. "
                    "Use an earlier time, or raise gap_m.",
                    time_s, until_then.gap_m);
    return contrast_check(&until_then, error);
}

// The last factor changes fastest, so rows that hold whole runs of it line its levels up.
static int choose_columns(const Protocol *protocol, int count) {
    int square = (int)ceil(sqrt(count));
    int run =
        protocol->factor_count ? (int)protocol->factors[protocol->factor_count - 1].level_count : 1;
    return run > 2 * square ? square : (int)fmin(run * fmax(square / run, 1), count);
}

static bool lay_out(Sheet *sheet, Error *error) {
    const SheetDef *def = sheet->def;
    sheet->count = (int)design_condition_count(def->study->design);
    sheet->columns = choose_columns(def->study->protocol, sheet->count);
    sheet->style = (TextStyle){.size_px = (float)fmax(def->width / 30.0, 10),
                               .ink = {20, 20, 20, 255},
                               .wrap_px = (float)def->width};
    float tallest = 0;
    for (int i = 0; i < sheet->count; i++) {
        Condition condition = design_condition(def->study->design, (size_t)i);
        tallest = fmaxf(tallest, canvas_text_height(sheet->canvas, sheet->style, condition.label));
    }
    sheet->label_px = (int)fminf(ceilf(tallest) + 2 * LABEL_PAD_PX, (float)def->height);
    int rows = (sheet->count + sheet->columns - 1) / sheet->columns;
    sheet->width = MARGIN_PX + sheet->columns * (def->width + MARGIN_PX);
    sheet->height = MARGIN_PX + rows * (def->height + sheet->label_px + MARGIN_PX);
    if (sheet->width <= LIMIT_IMAGE_SIDE_PX && sheet->height <= LIMIT_IMAGE_SIDE_PX) return true;
    return FAIL(error, ERROR_INPUT,
                "A sheet of %d conditions would be %dx%d pixels, past the limit of %d a side. Use "
                "a smaller --size.",
                sheet->count, sheet->width, sheet->height, LIMIT_IMAGE_SIDE_PX);
}

// Copies the top rows of what the renderer last drew.
static void paste(Sheet *sheet, int x, int y, int rows) {
    size_t row_bytes = 3 * (size_t)sheet->def->width;
    renderer_read_pixels(sheet->def->renderer, sheet->picture);
    for (int row = 0; row < rows; row++)
        memcpy(&sheet->rgb[3 * ((size_t)(y + row) * (size_t)sheet->width + (size_t)x)],
               &sheet->picture[(size_t)row * row_bytes], row_bytes);
}

static bool add_condition(Sheet *sheet, int index, Error *error) {
    const SheetDef *def = sheet->def;
    Condition condition = design_condition(def->study->design, (size_t)index);
    // Midway through the usual draw of the phase, most flashing lamps have just gone dark.
    if (condition.typical.flash_phase == params_default().flash_phase)
        condition.typical.flash_phase = 0;
    Stage stage;
    if (!stage_init(&stage, def->study->assets, &condition.typical, def->seed, error) ||
        !picture_time_check(&stage, def->time_s, error) ||
        !renderer_prepare(def->renderer, &stage, error))
        return false;

    int x = MARGIN_PX + index % sheet->columns * (def->width + MARGIN_PX);
    int y = MARGIN_PX + index / sheet->columns * (def->height + sheet->label_px + MARGIN_PX);
    Scene scene;
    scene_at(&stage, def->time_s, def->frame_s, &scene);
    renderer_draw(def->renderer, &scene);
    paste(sheet, x, y, def->height);

    canvas_rect(sheet->canvas, 0, 0, (float)def->width, (float)sheet->label_px,
                (Ink){255, 255, 255, 255});
    canvas_text(sheet->canvas, 0, LABEL_PAD_PX, sheet->style, condition.label);
    canvas_flush(sheet->canvas);
    paste(sheet, x, y + def->height, sheet->label_px);
    return true;
}

static bool draw_and_save(Sheet *sheet, const char *path, Error *error) {
    size_t bytes = 3 * (size_t)sheet->width * (size_t)sheet->height;
    sheet->rgb = NEW(uint8_t, bytes);
    memset(sheet->rgb, 255, bytes);
    sheet->picture = NEW(uint8_t, 3 * (size_t)sheet->def->width * (size_t)sheet->def->height);
    for (int i = 0; i < sheet->count; i++) {
        if (!add_condition(sheet, i, error)) return false;
        terminal_progress("Drawing conditions", (size_t)i + 1, (size_t)sheet->count);
    }
    return png_write(path, sheet->rgb, sheet->width, sheet->height, error);
}

bool contact_sheet_write(const SheetDef *def, const char *path, Error *error) {
    Sheet sheet = {.def = def, .canvas = canvas_create(def->width, def->height, error)};
    if (!sheet.canvas) return false;
    bool ok = lay_out(&sheet, error) && draw_and_save(&sheet, path, error);
    free(sheet.picture);
    free(sheet.rgb);
    canvas_destroy(sheet.canvas);
    return ok;
}
