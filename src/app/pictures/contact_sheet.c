#include "app/pictures/contact_sheet.h"

#include <string.h>

#include "app/pictures/frame_files.h"
#include "app/pictures/sheet_conditions.h"
#include "base/memory.h"
#include "render/canvas.h"
#include "world/vehicle/contrast.h"

enum { MARGIN_PX = 12, LABEL_PAD_PX = 4, NEAREST_GAP_M = 1 };

typedef struct {
    const SheetDef *def;
    Canvas *canvas;
    TextStyle style;
    Tiles tiles;
    int columns, label_px, caption_px;
    int width, height;
    uint8_t *rgb, *picture;
} Sheet;

bool picture_time_check(const Stage *stage, double time_s, Error *error) {
    Params until_then = stage->params;
    until_then.timeout_s = fmax(time_s, 0);
    if (trajectory_at(&stage->trajectory, time_s).gap_m < NEAREST_GAP_M)
        return FAIL(error, ERROR_INPUT,
                    "--time: by %g s the %.3g m gap has closed and the subject has hit the plow. "
                    "Use an earlier time, or raise gap_m.",
                    time_s, until_then.gap_m);
    return contrast_check(&until_then, error);
}

// The last factor changes fastest, so rows that hold whole runs of it line its levels up.
static int choose_columns(int count, int run) {
    int square = (int)ceil(sqrt(count));
    return run > 2 * square ? square : (int)fmin(run * fmax(round((double)square / run), 1), count);
}

static int text_rows(const Sheet *sheet, const char *text) {
    float height = ceilf(canvas_text_height(sheet->canvas, sheet->style, text));
    return (int)fminf(height + 2 * LABEL_PAD_PX, (float)sheet->def->height);
}

static bool lay_out(Sheet *sheet, Error *error) {
    const SheetDef *def = sheet->def;
    int count = (int)sheet->tiles.count;
    sheet->columns = choose_columns(count, (int)sheet->tiles.run);
    sheet->style = (TextStyle){.size_px = (float)fmax(def->width / 32.0, 10),
                               .ink = {20, 20, 20, 255},
                               .wrap_px = (float)def->width};
    for (int i = 0; i < count; i++)
        sheet->label_px = (int)fmax(sheet->label_px, text_rows(sheet, sheet->tiles.tiles[i].label));
    sheet->caption_px = text_rows(sheet, sheet->tiles.caption);
    int rows = (count + sheet->columns - 1) / sheet->columns;
    sheet->width = MARGIN_PX + sheet->columns * (def->width + MARGIN_PX);
    sheet->height =
        2 * MARGIN_PX + rows * (def->height + sheet->label_px + MARGIN_PX) + sheet->caption_px;
    if (sheet->width <= LIMIT_IMAGE_SIDE_PX && sheet->height <= LIMIT_IMAGE_SIDE_PX) return true;
    return FAIL(error, ERROR_INPUT,
                "A sheet of %d conditions would be %dx%d pixels, past the limit of %d a side. Use "
                "a smaller --size.",
                count, sheet->width, sheet->height, LIMIT_IMAGE_SIDE_PX);
}

// Copies the top rows of what the renderer last drew.
static void paste(Sheet *sheet, int x, int y, int rows) {
    size_t row_bytes = 3 * (size_t)sheet->def->width;
    renderer_read_pixels(sheet->def->renderer, sheet->picture);
    for (int row = 0; row < rows; row++)
        memcpy(&sheet->rgb[3 * ((size_t)(y + row) * (size_t)sheet->width + (size_t)x)],
               &sheet->picture[(size_t)row * row_bytes], row_bytes);
}

static void paste_text(Sheet *sheet, int x, int y, int rows, const char *text) {
    canvas_rect(sheet->canvas, 0, 0, (float)sheet->def->width, (float)rows,
                (Ink){255, 255, 255, 255});
    canvas_text(sheet->canvas, 0, LABEL_PAD_PX, sheet->style, text);
    canvas_flush(sheet->canvas);
    paste(sheet, x, y, rows);
}

static bool add_tile(Sheet *sheet, int index, Error *error) {
    const SheetDef *def = sheet->def;
    const Tile *tile = &sheet->tiles.tiles[index];
    Stage stage;
    if (!stage_init(&stage, def->study->assets, &tile->params, def->seed, error) ||
        !picture_time_check(&stage, def->time_s, error))
        return false;
    Lights lights = def->summary ? sheet_lights_all_lit(*stage.lights) : *stage.lights;
    stage.lights = &lights;
    if (!renderer_prepare(def->renderer, &stage, error)) return false;

    int x = MARGIN_PX + index % sheet->columns * (def->width + MARGIN_PX);
    int y = MARGIN_PX + index / sheet->columns * (def->height + sheet->label_px + MARGIN_PX);
    Scene scene;
    scene_at(&stage, def->time_s, def->frame_s, &scene);
    renderer_draw(def->renderer, &scene);
    paste(sheet, x, y, def->height);
    paste_text(sheet, x, y + def->height, sheet->label_px, tile->label);
    return true;
}

static bool draw_and_save(Sheet *sheet, const char *path, Findings *findings, Error *error) {
    size_t bytes = 3 * (size_t)sheet->width * (size_t)sheet->height;
    sheet->rgb = NEW(uint8_t, bytes);
    memset(sheet->rgb, 255, bytes);
    sheet->picture = NEW(uint8_t, 3 * (size_t)sheet->def->width * (size_t)sheet->def->height);
    for (size_t i = 0; i < sheet->tiles.count; i++) {
        if (!add_tile(sheet, (int)i, error)) return false;
        findings_progress(findings, "Drawing conditions", i + 1, sheet->tiles.count);
    }
    paste_text(sheet, MARGIN_PX, sheet->height - MARGIN_PX - sheet->caption_px, sheet->caption_px,
               sheet->tiles.caption);
    return png_write(path, sheet->rgb, sheet->width, sheet->height, error);
}

bool contact_sheet_write(const SheetDef *def, const char *path, Findings *findings, Error *error) {
    Sheet sheet = {.def = def, .canvas = canvas_create(def->renderer, error)};
    if (!sheet.canvas) return false;
    Arena arena = {0};
    sheet.tiles = sheet_conditions(&arena, def->study, def->summary);
    bool ok = lay_out(&sheet, error) && draw_and_save(&sheet, path, findings, error);
    free(sheet.picture);
    free(sheet.rgb);
    arena_release(&arena);
    canvas_destroy(sheet.canvas);
    return ok;
}
