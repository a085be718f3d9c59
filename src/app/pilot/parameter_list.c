#include "app/pilot/parameter_list.h"

#include <math.h>

#include "app/pilot/panel_style.h"

// In units of the text's size, by eye.
static const float ROW_HEIGHT = 1.5F, ARROW_WIDTH = 1.3F, VALUE_WIDTH = 6.6F, BAR_WIDTH = 0.3F;

typedef struct {
    Canvas *canvas;
    float size_px;
    const Pilot *pilot;
    PilotConsole *console;
    Buffer text;
} ParameterList;

// Headings take rows too.
static int row_of(size_t parameter) {
    int row = (int)parameter;
    for (size_t i = 0; i <= parameter; i++) row += param_heading(i) != NULL;
    return row;
}

// A newly chosen parameter is brought into view, with the rows either side of it.
static void settle_scroll(PilotConsole *console, int rows_shown, int rows) {
    if (console->selected != console->scrolled_to) {
        int row = row_of(console->selected);
        if (console->top_row < row + 2 - rows_shown) console->top_row = row + 2 - rows_shown;
        if (console->top_row > row - 1) console->top_row = row - 1;
        console->scrolled_to = console->selected;
    }
    if (console->top_row > rows - rows_shown) console->top_row = rows - rows_shown;
    if (console->top_row < 0) console->top_row = 0;
}

static const char *value_text(ParameterList *list, const ParamInfo *info) {
    const Params *params = &list->pilot->showing.record.trial.params;
    buffer_clear(&list->text);
    double number = param_number(params, info);
    if (isnan(number))
        param_add_text(&list->text, params, info);
    else
        buffer_printf(&list->text, fabs(number) < 1000 ? "%.4g" : "%.0f", number);
    return list->text.length ? buffer_text(&list->text) : "\u2013";
}

static void add_hotspot(ParameterList *list, CanvasBox box, int parameter, const char *key) {
    pilot_hotspots_add(&list->console->hotspots, (PilotHotspot){box, parameter, key, 0});
}

static void draw_arrow(ParameterList *list, CanvasBox box, size_t parameter, bool right) {
    float x = box.x + box.width / 2, y = box.y + box.height / 2, half = 0.3F * list->size_px;
    float tip = right ? half : -half;
    bool aimed_at = canvas_box_holds(box, list->console->pointer);
    const CanvasPoint corners[] = {{x + tip, y}, {x - tip / 2, y - half}, {x - tip / 2, y + half}};
    canvas_polygon(list->canvas, corners, 3, aimed_at ? PANEL_CHANGED : PANEL_LABEL);
    add_hotspot(list, box, (int)parameter, right ? "right" : "left");
}

static void draw_parameter(ParameterList *list, CanvasBox row, size_t parameter) {
    float size_px = list->size_px, arrow_px = ARROW_WIDTH * size_px;
    bool selected = parameter == list->console->selected;
    bool aimed_at = canvas_box_holds(row, list->console->pointer);
    if (selected || aimed_at)
        canvas_rounded(list->canvas, row, size_px / 4, selected ? PANEL_SELECTION : PANEL_HOVER);
    add_hotspot(list, row, (int)parameter, NULL);

    TextStyle style = {.size_px = size_px, .ink = PANEL_LABEL, .line_height = ROW_HEIGHT};
    if (selected) style.ink = PANEL_BRIGHT;
    const ParamInfo *info = param_at(parameter);
    float left = row.x + size_px / 2, right = row.x + row.width - arrow_px;
    canvas_text(list->canvas, left, row.y, style, info->name);

    float room_px = right - left - canvas_text_width(list->canvas, style, info->name) - arrow_px;
    CanvasBox value = {0, row.y, fminf(VALUE_WIDTH * size_px, room_px), row.height};
    value.x = right - value.width;
    style.ink = list->pilot->settings.changed[parameter] ? PANEL_CHANGED : PANEL_BRIGHT;
    style.align = ALIGN_RIGHT;
    style.wrap_px = selected || aimed_at ? value.width : room_px;
    canvas_text_cut(list->canvas, right, row.y, style, value_text(list, info));
    if (!selected && !aimed_at) return;
    if (selected) add_hotspot(list, value, (int)parameter, "return");
    draw_arrow(list, (CanvasBox){value.x - arrow_px, row.y, arrow_px, row.height}, parameter,
               false);
    draw_arrow(list, (CanvasBox){right, row.y, arrow_px, row.height}, parameter, true);
}

// A click beside the bar's handle turns a page.
static void draw_scroll_bar(ParameterList *list, CanvasBox track, int rows_shown, int rows) {
    if (rows_shown >= rows) return;
    float row_px = track.height / (float)rows, bar_px = BAR_WIDTH * list->size_px;
    float above_px = row_px * (float)list->console->top_row, handle_px = row_px * (float)rows_shown;
    canvas_rounded(
        list->canvas,
        (CanvasBox){track.x + (track.width - bar_px) / 2, track.y + above_px, bar_px, handle_px},
        bar_px, PANEL_LABEL);
    PilotHotspots *hotspots = &list->console->hotspots;
    pilot_hotspots_add(hotspots, (PilotHotspot){track, NO_PARAMETER, NULL, rows_shown - 1});
    track.height = above_px + handle_px / 2;
    pilot_hotspots_add(hotspots, (PilotHotspot){track, NO_PARAMETER, NULL, 1 - rows_shown});
}

void parameter_list_draw(Canvas *canvas, CanvasBox box, float size_px, const Pilot *pilot,
                         PilotConsole *console) {
    ParameterList list = {canvas, size_px, pilot, console, {0}};
    float padding = roundf(0.4F * size_px), row_px = roundf(ROW_HEIGHT * size_px);
    int rows = row_of(PARAM_COUNT - 1) + 1;
    int rows_shown = (int)fminf(fmaxf((box.height - 2 * padding) / row_px, 1), (float)rows);
    settle_scroll(console, rows_shown, rows);
    box.height = (float)rows_shown * row_px + 2 * padding;
    canvas_rounded(canvas, box, PANEL_RADIUS * size_px, PANEL_BACKING);
    add_hotspot(&list, box, NO_PARAMETER, NULL);

    CanvasBox row = {box.x + padding, 0, box.width - padding - size_px, row_px};
    TextStyle heading = {
        .size_px = size_px, .ink = PANEL_HEADING, .line_height = ROW_HEIGHT, .bold = true};
    for (size_t i = 0; i < PARAM_COUNT; i++) {
        int place = row_of(i) - console->top_row;
        row.y = box.y + padding + (float)place * row_px;
        if (param_heading(i) && place >= 1 && place <= rows_shown)
            canvas_text(canvas, row.x, row.y - row_px, heading, param_heading(i));
        if (place >= 0 && place < rows_shown) draw_parameter(&list, row, i);
    }
    CanvasBox track = {row.x + row.width, box.y + padding, size_px, box.height - 2 * padding};
    draw_scroll_bar(&list, track, rows_shown, rows);
    buffer_release(&list.text);
}
