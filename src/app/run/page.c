#include "app/run/page.h"

// Light and dark letters have the same contrast against a field of about this share of white.
static const double MIDDLE_GREY = 0.18;

void page_draw(const Station *station, const Stage *stage, const Page *page) {
    renderer_draw_blank(station->renderer, stage);
    page_paint(station->painter, page, stage->params.exposure < MIDDLE_GREY);
}
