#include "front/start/ui/scroll.h"

#include <math.h>

#include "os/clock.h"

enum { BAR_WIDTH = 6, SHORTEST_THUMB = 24, WHEEL_STEP = 2 * UI_ROW_HEIGHT };
static const double DOUBLE_CLICK_S = 0.4;

static float travel(const Scroll *scroll) {
    return fmaxf(0, scroll->length - scroll->box.height);
}

static float thumb_height(const Scroll *scroll) {
    return fmaxf(SHORTEST_THUMB, scroll->box.height * scroll->box.height / scroll->length);
}

static void follow_mouse(Ui *ui, Scroll *scroll, const char *name) {
    if (!ui->has_event || ui->inert || travel(scroll) <= 0) return;
    CanvasBox box = scroll->box, bar = box_cut_right(&box, SCROLL_BAR_ROOM);
    if (ui->event.kind == WINDOW_MOUSE_WHEEL && ui_pointer_in(ui, scroll->box))
        scroll->offset -= (float)(ui->event.dy_px * WHEEL_STEP);
    ControlId thumb = ~ui_id(name);
    if (ui->event.kind == WINDOW_MOUSE_DOWN && ui_pointer_in(ui, bar)) ui->pressed = thumb;
    if (ui->pressed != thumb) return;
    float height = thumb_height(scroll);
    scroll->offset = travel(scroll) * (ui->pointer.y - bar.y - height / 2) / (bar.height - height);
}

static CanvasBox begin(Ui *ui, CanvasBox box, const char *name, Scroll *scroll) {
    scroll->box = box;
    follow_mouse(ui, scroll, name);
    scroll->offset = fmaxf(0, fminf(scroll->offset, travel(scroll)));
    ui_clip(ui, &box);
    return (CanvasBox){box.x, box.y - scroll->offset, box.width - SCROLL_BAR_ROOM, 0};
}

// How far a key moves, where `page` steps are in view and there are `all` of them.
static float steps_by_key(Ui *ui, float page, float all) {
    if (ui_take_key(ui, "down")) return 1;
    if (ui_take_key(ui, "up")) return -1;
    if (ui_take_key(ui, "pagedown")) return page;
    if (ui_take_key(ui, "pageup")) return -page;
    if (ui_take_key(ui, "end")) return all;
    return ui_take_key(ui, "home") ? -all : 0;
}

static float rows_in(CanvasBox box) {
    return fmaxf(1, floorf(box.height / UI_ROW_HEIGHT) - 1);
}

CanvasBox ui_sheet_begin(Ui *ui, CanvasBox box, const char *name, Scroll *scroll) {
    scroll->box = box;
    if (travel(scroll) > 0) {
        Touch touch = ui_focusable(ui, name, box, "The arrows or the wheel scroll this.");
        ui_narrate(ui, name, &box, touch.focused);
        if (touch.focused)
            scroll->offset += UI_ROW_HEIGHT * steps_by_key(ui, rows_in(box), scroll->length);
        if (touch.focused && ui->by_keyboard)
            ui_outline(ui, box_inset(box, -5, -4), UI_RADIUS, 2, INK_BLUE);
    }
    return begin(ui, box, name, scroll);
}

void ui_scroll_end(Ui *ui, Scroll *scroll, CanvasBox rest) {
    ui_clip(ui, NULL);
    float length = -rest.height;
    ui->moving |= length != scroll->length;
    scroll->length = length;
    if (travel(scroll) <= 0) return;
    CanvasBox box = scroll->box, thumb = box_cut_right(&box, BAR_WIDTH);
    ui_fill(ui, thumb, BAR_WIDTH / 2.0F, INK_HOVER);
    thumb.height = thumb_height(scroll);
    thumb.y += (box.height - thumb.height) * fminf(1, scroll->offset / travel(scroll));
    ui_fill(ui, thumb, BAR_WIDTH / 2.0F, INK_EDGE);
}

CanvasBox ui_list_begin(Ui *ui, CanvasBox box, const char *name, List *list, size_t count,
                        const char *hint) {
    list->focused = count && ui_focusable(ui, name, box, hint).focused;
    if (count) ui_narrate(ui, name, &box, list->focused);
    float steps = list->focused ? steps_by_key(ui, rows_in(box), (float)count) : 0;
    size_t chosen = (size_t)fmaxf(0, fminf((float)list->chosen + steps, (float)count - 1));
    list->moved = steps != 0 && chosen != list->chosen;
    list->reveal |= steps != 0;
    list->chosen = chosen;
    list->entered = list->focused && ui_take_enter(ui);
    return begin(ui, box, name, &list->scroll);
}

// With room above it for a heading.
static void reveal(Ui *ui, List *list, CanvasBox row) {
    Scroll *scroll = &list->scroll;
    float above = scroll->box.y - (row.y - 2 * UI_ROW_HEIGHT);
    float below = row.y + row.height - (scroll->box.y + scroll->box.height);
    scroll->offset += below > 0 ? below : -fmaxf(0, above);
    list->reveal = false;
    ui->moving = true;
}

bool ui_list_row(Ui *ui, List *list, size_t index, CanvasBox row, const char *name) {
    bool hovered = ui_pointer_in(ui, row);
    if (hovered && ui->has_event && ui->event.kind == WINDOW_MOUSE_DOWN && ui->event.button == 1) {
        list->moved = index != list->chosen;
        list->entered = !list->moved && clock_now_s() - list->clicked_s < DOUBLE_CLICK_S;
        list->clicked_s = list->entered ? 0 : clock_now_s();
        list->chosen = index;
    }
    bool chosen = index == list->chosen;
    if (chosen && list->reveal) reveal(ui, list, row);
    CanvasBox view = list->scroll.box;
    if (row.y + row.height <= view.y || row.y >= view.y + view.height) return false;
    if (chosen || hovered) ui_fill(ui, row, UI_RADIUS, chosen ? INK_BLUE_WASH : INK_HOVER);
    if (chosen && list->focused) ui_outline(ui, row, UI_RADIUS, 2, INK_BLUE);
    ui_narrate(ui, name, &row, chosen && list->focused);
    return true;
}
