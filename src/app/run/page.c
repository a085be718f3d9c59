#include "app/run/page.h"

#include <math.h>

enum { COLUMN_EMS = 36, CENTRED_UP_TO_LINES = 3 };
// Shares of the picture's height.
static const float TEXT_SIZE = 0.042F, TEXT_MIDDLE = 0.44F, TEXT_ROOM = 0.72F;
static const float BAR_TOP = 0.81F, PROMPT_TOP = 0.86F, PROMPT_ROOM = 0.12F;

static Ink ink_against(const Stage *stage, uint8_t alpha) {
    bool dark_field = stage->params.exposure < 0.18;
    return dark_field ? (Ink){225, 225, 225, alpha} : (Ink){12, 14, 18, alpha};
}

static TextStyle shrink_to_fit(Canvas *canvas, TextStyle style, const char *text, float room_px) {
    while (style.size_px > 4 && canvas_text_height(canvas, style, text) > room_px)
        style.size_px *= 0.92F;
    return style;
}

static void draw_text(Canvas *canvas, TextStyle style, float width, float height,
                      const Page *page) {
    const char *text = page->text;
    style = shrink_to_fit(canvas, style, text, TEXT_ROOM * height);
    float text_px = canvas_text_height(canvas, style, text), x = width / 2;
    TextStyle unwrapped = style;
    unwrapped.wrap_px = 0;
    bool prose = text_px > canvas_text_height(canvas, unwrapped, text) &&
                 text_px > (CENTRED_UP_TO_LINES + 0.5F) * canvas_text_height(canvas, style, "x");
    if (prose || page->flush_left) {
        style.align = ALIGN_LEFT;
        x -= style.wrap_px / 2;
    }
    canvas_text(canvas, x, TEXT_MIDDLE * height - text_px / 2, style, text);
}

void page_draw(const Station *station, const Stage *stage, const Page *page) {
    Canvas *canvas = station->canvas;
    float width = (float)station->apparatus.width_px, height = (float)station->apparatus.height_px;
    TextStyle style = {.size_px = TEXT_SIZE * fminf(height, width),
                       .ink = ink_against(stage, 255),
                       .align = ALIGN_CENTRE};
    style.wrap_px = fminf(0.8F * width, COLUMN_EMS * style.size_px);

    renderer_draw_blank(station->renderer, stage);
    if (*page->text) draw_text(canvas, style, width, height, page);
    if (page->progress > 0) {
        float left = 0.3F * width, length = 0.4F * width, thickness = fmaxf(2, height / 120);
        canvas_rect(canvas, left, BAR_TOP * height, length, thickness, ink_against(stage, 50));
        canvas_rect(canvas, left, BAR_TOP * height, length * (float)page->progress, thickness,
                    style.ink);
    }
    if (*page->prompt) {
        style.size_px *= 0.8F;
        style = shrink_to_fit(canvas, style, page->prompt, PROMPT_ROOM * height);
        canvas_text(canvas, width / 2, PROMPT_TOP * height, style, page->prompt);
    }
}
