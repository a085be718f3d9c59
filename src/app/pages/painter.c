#include "app/pages/painter.h"

#include <math.h>
#include <string.h>

#include "assets/picture.h"
#include "base/memory.h"
#include "protocol/page_text.h"
#include "text/layout.h"

enum { COLUMN_EMS = 36, CENTRED_UP_TO_LINES = 3 };
// Shares of the screen's height, by eye.
static const float TEXT_SIZE = 0.04F, TEXT_MIDDLE = 0.43F, TEXT_ROOM = 0.72F;
static const float BAR_TOP = 0.815F, PROMPT_TOP = 0.855F, PROMPT_ROOM = 0.13F;
static const float LEAST_PICTURE = 0.28F, MOST_PICTURE = 0.56F;
// In units of the text's size.
static const float LINE_HEIGHT = 1.45F, PARAGRAPH_GAP = 0.7F, HEADING_SIZE = 1.35F;
static const float PROMPT_SIZE = 0.82F, HINT_SIZE = 0.64F;
static const float SHRINK = 0.94F, SMALLEST_PX = 4;

struct PagePainter {
    Canvas *canvas;
    float width, height;
    const PageLook *look;
    CanvasPicture *pictures[PAGE_PICTURE_LIMIT];
    Buffer words;
};

// A pass down the page, which measures it or also draws it.
typedef struct {
    TextStyle style;
    float y, picture_px;
    bool draws;
    bool has_picture, wraps;
    float words_px;
} PagePass;

PagePainter *page_painter_create(Canvas *canvas, int width, int height, const Protocol *protocol,
                                 Error *error) {
    const PageLook *look = &protocol->look;
    FontChoice font = {look->font_family, look->font_file};
    if ((font.family || font.file) && !canvas_choose_font(canvas, font, error)) return NULL;
    PagePainter *painter = NEW(PagePainter, 1);
    *painter = (PagePainter){canvas, (float)width, (float)height, .look = look};
    for (size_t i = 0; i < look->picture_count; i++) {
        PagePicture read;
        if (!page_picture_read(&read, look->pictures[i], error)) {
            page_painter_destroy(painter);
            return NULL;
        }
        painter->pictures[i] = canvas_picture_create(read.rgba, read.width, read.height, 4);
        free(read.rgba);
    }
    return painter;
}

void page_painter_destroy(PagePainter *painter) {
    if (!painter) return;
    for (size_t i = 0; i < PAGE_PICTURE_LIMIT; i++) canvas_picture_destroy(painter->pictures[i]);
    buffer_release(&painter->words);
    free(painter);
}

static const char *keyed(PagePainter *painter, const char *words, size_t size) {
    buffer_clear(&painter->words);
    page_text_add_keyed(&painter->words, words, size);
    return buffer_text(&painter->words);
}

static CanvasPicture *picture_named(const PagePainter *painter, PageLine line) {
    for (size_t i = 0; i < painter->look->picture_count; i++) {
        const char *name = painter->look->picture_names[i];
        if (!strncmp(name, line.content, line.content_size) && !name[line.content_size])
            return painter->pictures[i];
    }
    return NULL;
}

static void pass_picture(PagePainter *painter, PagePass *pass, CanvasPicture *picture) {
    CanvasBox box =
        canvas_picture_fit(picture, (CanvasBox){(painter->width - pass->style.wrap_px) / 2, 0,
                                                pass->style.wrap_px, pass->picture_px});
    box.y = pass->y;
    if (pass->draws) canvas_picture(painter->canvas, picture, box);
    pass->y += box.height;
    pass->has_picture = true;
}

static void pass_words(PagePainter *painter, PagePass *pass, PageLine line, bool right_to_left) {
    TextStyle style = pass->style;
    style.right_to_left = right_to_left;
    style.bold = line.kind == PAGE_LINE_HEADING;
    if (style.bold) style.size_px *= HEADING_SIZE;
    const char *words = keyed(painter, line.content, line.content_size);
    float x = (painter->width - (style.align == ALIGN_READING ? style.wrap_px : 0)) / 2;
    if (pass->draws) canvas_text(painter->canvas, x, pass->y, style, words);
    float height = canvas_text_height(painter->canvas, style, words);
    pass->y += height;
    if (style.bold) return;
    pass->words_px += height;
    pass->wraps |= height > canvas_text_height(painter->canvas, style, "");
}

// Empty lines make one gap, and a heading or a picture has one either side.
static PagePass pass_page(PagePainter *painter, PagePass pass, const char *text) {
    bool begun = false, gap_due = false, right_to_left = text_reads_right_to_left(text);
    for (PageLine line = {.next = text}; *line.next;) {
        line = page_line_read(line.next);
        CanvasPicture *picture =
            line.kind == PAGE_LINE_PICTURE ? picture_named(painter, line) : NULL;
        bool empty = line.kind == PAGE_LINE_BREAK || line.content_size == 0;
        gap_due |= empty || line.kind != PAGE_LINE_WORDS;
        if (empty) continue;
        if (begun && gap_due) pass.y += roundf(PARAGRAPH_GAP * pass.style.size_px);
        if (picture)
            pass_picture(painter, &pass, picture);
        else
            pass_words(painter, &pass, line, right_to_left);
        begun = true;
        gap_due = line.kind != PAGE_LINE_WORDS;
    }
    return pass;
}

// The words shrink until the picture has its least, and the picture then takes what is left.
static void paint_text(PagePainter *painter, TextStyle style, const Page *page) {
    float room_px = TEXT_ROOM * painter->height;
    PagePass start = {.style = style, .picture_px = LEAST_PICTURE * painter->height};
    PagePass measured = pass_page(painter, start, page->text);
    while (measured.y > room_px && start.style.size_px > SMALLEST_PX) {
        start.style.size_px *= SHRINK;
        measured = pass_page(painter, start, page->text);
    }
    if (measured.has_picture) {
        start.picture_px = fminf(start.picture_px + fmaxf(room_px - measured.y, 0),
                                 MOST_PICTURE * painter->height);
        measured = pass_page(painter, start, page->text);
    }
    float line_px = canvas_text_height(painter->canvas, start.style, "");
    bool prose = measured.wraps && measured.words_px > (CENTRED_UP_TO_LINES + 0.5F) * line_px;
    if (prose || page->flush_left) start.style.align = ALIGN_READING;
    start.y = roundf(TEXT_MIDDLE * painter->height - measured.y / 2);
    start.draws = true;
    pass_page(painter, start, page->text);
}

static void paint_prompt(PagePainter *painter, TextStyle style, const char *prompt) {
    const char *hint = page_line_read(prompt).next;
    size_t size = strcspn(prompt, "\n");
    style.wrap_px = 0.94F * painter->width;
    style.line_height = 1.6F; // drawn keys need the room
    TextStyle faint = style;
    style.size_px *= PROMPT_SIZE;
    faint.size_px *= HINT_SIZE;
    faint.ink.a = 200;
    faint.right_to_left = text_reads_right_to_left(prompt);
    Canvas *canvas = painter->canvas;
    while (style.size_px > SMALLEST_PX &&
           canvas_text_height(canvas, style, keyed(painter, prompt, size)) +
                   canvas_text_height(canvas, faint, keyed(painter, hint, strlen(hint))) >
               PROMPT_ROOM * painter->height) {
        style.size_px *= SHRINK;
        faint.size_px *= SHRINK;
    }
    float x = painter->width / 2, y = PROMPT_TOP * painter->height;
    y += canvas_text(canvas, x, y, style, keyed(painter, prompt, size)) + faint.size_px / 3;
    canvas_text(canvas, x, y, faint, keyed(painter, hint, strlen(hint)));
}

static void paint_progress(PagePainter *painter, Ink ink, double share) {
    float thickness = fmaxf(2, roundf(painter->height / 110));
    CanvasBox bar = {0.3F * painter->width, roundf(BAR_TOP * painter->height),
                     0.4F * painter->width, thickness};
    canvas_rounded(painter->canvas, bar, thickness, (Ink){ink.r, ink.g, ink.b, 50});
    bar.width *= (float)share;
    canvas_rounded(painter->canvas, bar, thickness, ink);
}

void page_paint(PagePainter *painter, const Page *page, bool dark_field) {
    TextStyle style = {.size_px = TEXT_SIZE * fminf(painter->height, painter->width),
                       .ink = dark_field ? (Ink){225, 225, 225, 255} : (Ink){12, 14, 18, 255},
                       .align = ALIGN_CENTRE,
                       .line_height = LINE_HEIGHT};
    style.wrap_px = fminf(0.8F * painter->width, COLUMN_EMS * style.size_px);
    paint_text(painter, style, page);
    if (page->progress > 0) paint_progress(painter, style.ink, page->progress);
    if (*page->prompt) paint_prompt(painter, style, page->prompt);
}
