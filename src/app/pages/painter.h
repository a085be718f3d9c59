// Sets a page's heading, words, picture and prompt on a canvas.
#pragma once

#include "protocol/protocol.h"
#include "render/canvas.h"

typedef struct PagePainter PagePainter;

typedef struct {
    const char *text, *prompt; // as in protocol/page_text.h; a prompt's later lines are fainter
    bool flush_left;           // as a list needs; otherwise only prose is
    double progress;           // 0-1; a bar shows it unless it is 0
} Page;

// Gives the canvas the protocol's font.
PagePainter *page_painter_create(Canvas *canvas, int width, int height, const Protocol *protocol,
                                 Error *error);
void page_painter_destroy(PagePainter *painter);
void page_paint(PagePainter *painter, const Page *page, bool dark_field);
