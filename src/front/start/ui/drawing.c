// Points to pixels. Only a painting pass draws.
#include <math.h>

#include "front/start/ui/ui.h"

static const float LINE_HEIGHT = 1.4F;

// On whole pixels, so that edges stay sharp at any scale.
static CanvasBox in_pixels(const Ui *ui, CanvasBox box) {
    float x = roundf(box.x * ui->scale), y = roundf(box.y * ui->scale);
    return (CanvasBox){x, y, fmaxf(1, roundf((box.x + box.width) * ui->scale) - x),
                       fmaxf(1, roundf((box.y + box.height) * ui->scale) - y)};
}

static bool paints(const Ui *ui, CanvasBox box) {
    return ui->pass == PASS_PAINT && box.y < ui->clip.y + ui->clip.height &&
           box.y + box.height > ui->clip.y;
}

void ui_clip(Ui *ui, const CanvasBox *box) {
    ui->clip = box ? *box : (CanvasBox){0, 0, UI_WIDTH + 2, UI_HEIGHT + 2};
    CanvasBox pixels = in_pixels(ui, ui->clip);
    canvas_clip(ui->canvas, box ? &pixels : NULL);
}

void ui_fill(Ui *ui, CanvasBox box, float radius, Ink ink) {
    if (!paints(ui, box)) return;
    box = in_pixels(ui, box);
    if (radius > 0)
        canvas_rounded(ui->canvas, box, radius * ui->scale, ink);
    else
        canvas_rect(ui->canvas, box.x, box.y, box.width, box.height, ink);
}

void ui_outline(Ui *ui, CanvasBox box, float radius, float thickness, Ink ink) {
    if (paints(ui, box))
        canvas_outline(ui->canvas, in_pixels(ui, box), radius * ui->scale,
                       fmaxf(1, roundf(thickness * ui->scale)), ink);
}

void ui_stroke(Ui *ui, CanvasPoint from, CanvasPoint to, float thickness, Ink ink) {
    float scale = ui->scale;
    if (ui->pass == PASS_PAINT)
        canvas_line(ui->canvas, (CanvasPoint){from.x * scale, from.y * scale},
                    (CanvasPoint){to.x * scale, to.y * scale}, thickness * scale, ink);
}

void ui_picture(Ui *ui, CanvasPicture *picture, CanvasBox box) {
    if (paints(ui, box)) canvas_picture(ui->canvas, picture, in_pixels(ui, box));
}

// Type is never rounded up by much, so that what fits at one scale fits at all.
static TextStyle style_of(const Ui *ui, Type type, float width) {
    return (TextStyle){.size_px = floorf(type.size * ui->scale + 0.35F),
                       .ink = type.ink,
                       .align = type.align,
                       .wrap_px = width * ui->scale,
                       .line_height = LINE_HEIGHT,
                       .bold = type.bold};
}

static float anchor_px(const Ui *ui, CanvasBox box, Align align) {
    float share = align == ALIGN_CENTRE ? 0.5F : align == ALIGN_RIGHT ? 1 : 0;
    return (box.x + share * box.width) * ui->scale;
}

void ui_line(Ui *ui, CanvasBox box, Type type, const char *text) {
    if (!paints(ui, box)) return;
    TextStyle style = style_of(ui, type, box.width);
    float top_px = (box.y + box.height / 2) * ui->scale - LINE_HEIGHT * style.size_px / 2;
    canvas_text_cut(ui->canvas, anchor_px(ui, box, type.align), top_px, style, text);
    ui_narrate(ui, text, NULL, false);
}

float ui_paragraph(Ui *ui, CanvasBox box, Type type, const char *text) {
    box.height = ui_paragraph_height(ui, box.width, type, text);
    if (paints(ui, box))
        canvas_text(ui->canvas, anchor_px(ui, box, type.align), box.y * ui->scale,
                    style_of(ui, type, box.width), text);
    ui_narrate(ui, text, NULL, false);
    return box.height;
}

float ui_paragraph_height(Ui *ui, float width, Type type, const char *text) {
    return canvas_text_height(ui->canvas, style_of(ui, type, width), text) / ui->scale;
}

float ui_line_width(Ui *ui, Type type, const char *text) {
    return canvas_text_width(ui->canvas, style_of(ui, type, 0), text) / ui->scale;
}

CanvasBox box_cut_top(CanvasBox *box, float height) {
    box->y += height;
    box->height -= height;
    return (CanvasBox){box->x, box->y - height, box->width, height};
}

CanvasBox box_cut_bottom(CanvasBox *box, float height) {
    box->height -= height;
    return (CanvasBox){box->x, box->y + box->height, box->width, height};
}

CanvasBox box_cut_left(CanvasBox *box, float width) {
    box->x += width;
    box->width -= width;
    return (CanvasBox){box->x - width, box->y, width, box->height};
}

CanvasBox box_cut_right(CanvasBox *box, float width) {
    box->width -= width;
    return (CanvasBox){box->x + box->width, box->y, width, box->height};
}

CanvasBox box_inset(CanvasBox box, float across, float down) {
    return (CanvasBox){box.x + across, box.y + down, box.width - 2 * across, box.height - 2 * down};
}
