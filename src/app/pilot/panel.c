#include "app/pilot/panel.h"

#include "app/pilot/panel_style.h"
#include "app/pilot/parameter_list.h"
#include "base/maths.h"
#include "base/memory.h"
#include "world/light/lamps.h"
#include "world/vehicle/contrast.h"

static const Ink FRAME = {255, 0, 160, 255};
static const Ink GOOD = {110, 220, 140, 255}, BAD = {255, 120, 100, 255};

enum { STATUS_ROWS = 25, LAMPS_PER_ROW = 16 };
// In units of the text's size.
enum { STATUS_WIDTH = 21, LIST_WIDTH = 22 };

// Rows of a label and a value, from the top down.
typedef struct {
    PilotPanel *panel;
    float x, y, width, size_px, row_px;
} PanelColumn;

// Text is 15 pixels high at 1280x720, and the panels then leave the middle half clear.
static float text_px(const PilotPanel *panel) {
    return fmaxf(8, roundf(fminf(panel->height / 48, panel->width / 70)));
}

static PanelColumn open_column(PilotPanel *panel, float x, float y, float width, float size_px,
                               int rows) {
    PanelColumn column = {panel,
                          x + size_px * PANEL_PADDING,
                          y + size_px * 0.5f,
                          width - 2 * size_px * PANEL_PADDING,
                          size_px,
                          roundf(size_px * 1.3f)};
    canvas_rounded(panel->canvas, (CanvasBox){x, y, width, (float)rows * column.row_px + size_px},
                   PANEL_RADIUS * size_px, PANEL_BACKING);
    return column;
}

static void put_row(PanelColumn *column, const char *label, Ink ink, const char *value) {
    Canvas *canvas = column->panel->canvas;
    canvas_text(canvas, column->x, column->y,
                (TextStyle){.size_px = column->size_px, .ink = PANEL_LABEL, .align = ALIGN_LEFT},
                label);
    canvas_text(canvas, column->x + column->width, column->y,
                (TextStyle){.size_px = column->size_px, .ink = ink, .align = ALIGN_RIGHT}, value);
    column->y += column->row_px;
}

PRINTF_LIKE(4, 5)
static void print_row(PanelColumn *column, const char *label, Ink ink, const char *format, ...) {
    Buffer *text = &column->panel->text;
    buffer_clear(text);
    va_list values;
    va_start(values, format);
    buffer_vprintf(text, format, values);
    va_end(values);
    put_row(column, label, ink, text->bytes);
}

static void draw_trial(PanelColumn *column, const Pilot *pilot) {
    const Params *params = &pilot->stage.params;
    const Trial *trial = &pilot->plan->trials[pilot->index];
    double time_s = pilot->scene.time_s, width_m = pilot->stage.vehicle->body_width_m;
    TrajectoryPoint now = trajectory_at(&pilot->stage.trajectory, time_s);
    // Scenes that come before a question keep clocks of their own.
    double from_onset_s =
        pilot->blank ? -timeline_lead_s(&pilot->showing.timeline) : pilot->view.time_s;
    const char *state = pilot->blank       ? "between trials"
                        : from_onset_s < 0 ? "foreperiod"
                        : params->driven   ? "driving"
                                           : "awaiting response";
    print_row(column, "state", pilot->paused ? PANEL_CHANGED : PANEL_BRIGHT, "%s%s",
              pilot->paused ? "PAUSED, " : "", state);
    print_row(column, "trial", PANEL_BRIGHT, "%d of %zu, %s", trial->number, pilot->plan->count,
              phase_name(trial->phase));
    put_row(column, "direction", PANEL_BRIGHT, direction_name(direction_of(params)));
    print_row(column, "from the onset", PANEL_BRIGHT, "%+.3f s", from_onset_s);
    print_row(column, "gap", PANEL_BRIGHT, "%.2f m", pilot->scene.gap_m);
    print_row(column, "subject's speed", PANEL_BRIGHT, "%.1f mph", now.own_mps / MPS_PER_MPH);
    print_row(column, "plow's speed", PANEL_BRIGHT, "%.1f mph", now.plow_mps / MPS_PER_MPH);
    print_row(column, "angular size", PANEL_BRIGHT, "%.3f\u00B0",
              degrees(trajectory_angle_rad(&now, width_m)));
    print_row(column, "looming rate", PANEL_BRIGHT, "%+.5f rad/s",
              trajectory_looming_rad_s(&now, width_m) + 0.0);
    print_row(column, "contrast at the eye", PANEL_BRIGHT, "%+.3f",
              contrast_at_eye(&pilot->stage, time_s));
    bool home = free_camera_is_home(&pilot->camera);
    print_row(column, "view", home ? PANEL_BRIGHT : PANEL_CHANGED, "%s, %.1f\u00B0 wide",
              home ? "driver's" : "FREE", column->panel->fov_deg);
    put_row(column, "ground and hour", pilot->evolving ? PANEL_CHANGED : PANEL_BRIGHT,
            pilot->evolving ? "evolving" : "fixed");
}

static uint8_t lamp_code(double part, Color color) {
    return (uint8_t)(255 *
                     linear_to_srgb(clamp(part / fmax(color.r, fmax(color.g, color.b)), 0, 1)));
}

// One gauge for each lamp, in its colour, filled to its level.
static void draw_lamps(PanelColumn *column, const Pilot *pilot, bool clipped) {
    const Scene *scene = &pilot->scene;
    double total_cd = 0;
    for (size_t i = 0; i < scene->lamp_count; i++) total_cd += scene->lights[i].candela;
    print_row(column, "lamps", clipped ? BAD : PANEL_BRIGHT, "%zu, %.0f cd%s", scene->lamp_count,
              total_cd, clipped ? ", CLIPPED" : "");
    float pitch = column->width /
                  (float)(scene->lamp_count > LAMPS_PER_ROW ? scene->lamp_count : LAMPS_PER_ROW);
    for (size_t i = 0; i < scene->lamp_count; i++) {
        const Lamp *lamp = &pilot->stage.lights->lamps[i];
        float x = column->x + (float)i * pitch, full = column->size_px;
        float filled =
            lamp_peak_candela(scene->stage, lamp) > 0
                ? full * (float)clamp(
                             scene->lights[i].candela / lamp_peak_candela(scene->stage, lamp), 0, 1)
                : 0;
        Ink ink = {lamp_code(lamp->color.r, lamp->color), lamp_code(lamp->color.g, lamp->color),
                   lamp_code(lamp->color.b, lamp->color), 255};
        canvas_rect(column->panel->canvas, x, column->y, pitch * 0.8f, full, PANEL_FAINT);
        canvas_rect(column->panel->canvas, x, column->y + full - filled, pitch * 0.8f, filled, ink);
    }
    column->y += column->row_px;
}

// Each bar is the time between two frames, and its solid part the drawing. The line is one period.
static void draw_frame_times(PanelColumn *column, double period_s) {
    const PilotPanel *panel = column->panel;
    size_t newest = (panel->frame_count + PANEL_FRAME_HISTORY - 1) % PANEL_FRAME_HISTORY;
    print_row(column, "frame (drawing)", PANEL_BRIGHT, "%.1f ms (%.1f)",
              1e3 * panel->interval_s[newest], 1e3 * panel->drawing_s[newest]);
    float height = 4 * column->row_px, bottom = column->y + height,
          pitch = column->width / PANEL_FRAME_HISTORY;
    for (size_t i = 0; i < PANEL_FRAME_HISTORY; i++) {
        size_t at = (panel->frame_count + i) % PANEL_FRAME_HISTORY;
        float whole = height * (float)fmin(panel->interval_s[at] / (3 * period_s), 1);
        float drawing = fminf(height * (float)(panel->drawing_s[at] / (3 * period_s)), whole);
        float x = column->x + (float)i * pitch;
        canvas_rect(panel->canvas, x, bottom - whole, pitch, whole, PANEL_FAINT);
        canvas_rect(panel->canvas, x, bottom - drawing, pitch, drawing,
                    panel->interval_s[at] > 1.5 * period_s ? BAD : GOOD);
    }
    canvas_rect(panel->canvas, column->x, roundf(bottom - height / 3), column->width, 1,
                PANEL_BRIGHT);
    column->y += 5 * column->row_px;
}

// The key's name, over a bar that shows how far down its control is.
static void draw_controls(PanelColumn *column, const Pilot *pilot) {
    const Protocol *protocol = pilot->study->protocol;
    for (size_t i = 0; i < protocol->control_count; i++) {
        float filled = column->width * (float)pilot->attempt.levels[i];
        canvas_rect(column->panel->canvas, column->x, column->y, filled, column->row_px - 1,
                    PANEL_SELECTION);
        put_row(column, protocol->task.form->roles[i].name, PANEL_BRIGHT,
                pilot->view.station->labels[i]);
    }
}

static void print_measure(PanelColumn *column, const char *label, double number, const char *unit) {
    if (isfinite(number))
        print_row(column, label, PANEL_BRIGHT, "%.2f %s", number, unit);
    else
        put_row(column, label, PANEL_BRIGHT, "\u2013");
}

static void draw_driving(PanelColumn *column, const Pilot *pilot) {
    TrajectoryPoint now = trajectory_at(&pilot->stage.trajectory, pilot->scene.time_s);
    print_measure(column, "time to collision",
                  trajectory_time_to_collision_s(now.gap_m, -now.gap_rate_mps), "s");
    print_measure(column, "right of the lane's middle", now.offset_m, "m");
    const TrialRecord *last = &pilot->last;
    bool well = !pilot->answered || last->outcome == OUTCOME_COMPLETED;
    put_row(column, "last drive", well ? PANEL_BRIGHT : BAD,
            pilot->answered ? outcome_name(last->outcome) : "\u2013");
    print_measure(column, "its brake time", pilot->answered ? last->brake_rt_ms / 1000 : NAN, "s");
}

static void draw_response(PanelColumn *column, const Pilot *pilot) {
    const TrialRecord *last = &pilot->last;
    bool right = outcome_is_right(last->outcome);
    double number = isnan(last->estimate) ? last->setting : last->estimate;
    if (pilot->answered && !isnan(number))
        print_row(column, "last response", PANEL_BRIGHT, "%g", number);
    else if (pilot->answered && !isnan(last->contact_error_s))
        print_row(column, "last response", PANEL_BRIGHT, "%.2f s %s", fabs(last->contact_error_s),
                  last->contact_error_s < 0 ? "early" : "late");
    else
        put_row(column, "last response", PANEL_BRIGHT, pilot->answered ? last->response : "\u2013");
    put_row(column, "outcome",
            !pilot->answered || last->outcome == OUTCOME_ANSWERED ? PANEL_BRIGHT
            : right                                               ? GOOD
                                                                  : BAD,
            pilot->answered ? outcome_name(last->outcome) : "\u2013");
    if (pilot->answered && !isnan(last->rt_ms))
        print_row(column, "reaction time", PANEL_BRIGHT, "%.1f ms", last->rt_ms);
    else
        put_row(column, "reaction time", PANEL_BRIGHT, "\u2013");
}

static void draw_status(PilotPanel *panel, const Pilot *pilot, float x, float y) {
    float size_px = text_px(panel);
    bool driven = pilot->stage.params.driven;
    PanelColumn column =
        open_column(panel, x, y, STATUS_WIDTH * size_px, size_px,
                    STATUS_ROWS + driven + (int)pilot->study->protocol->control_count);
    FrameFacts facts = pilot->blank ? (FrameFacts){0} : renderer_frame_facts(pilot->renderer);
    draw_trial(&column, pilot);
    draw_lamps(&column, pilot, facts.lamps_clipped);
    print_row(&column, "flakes in view", PANEL_BRIGHT, "%d (%s)", facts.flakes_in_view,
              renderer_backend_name(pilot->renderer));
    draw_frame_times(&column, pilot->frame_s);
    if (driven)
        draw_driving(&column, pilot);
    else
        draw_response(&column, pilot);
    print_row(&column, "stored as pilot data", PANEL_BRIGHT, "%d", pilot->log->count);
    draw_controls(&column, pilot);
}

static void draw_buttons(PilotPanel *panel, const Pilot *pilot, PilotConsole *console,
                         CanvasBox room) {
    const struct {
        const char *label, *key;
    } buttons[] = {{pilot->paused ? "Go on" : "Pause", "space"},
                   {"Step", "."},
                   {"Repeat", "r"},
                   {"Next", "n"},
                   {"Help", "f1"},
                   {"Quit", "escape"}};
    float size_px = text_px(panel), gap_px = roundf(size_px / 4);
    size_t count = COUNT_OF(buttons);
    CanvasBox box = {room.x, room.y, (room.width + gap_px) / (float)count - gap_px, room.height};
    TextStyle style = {.size_px = 0.88F * size_px, .ink = PANEL_BRIGHT, .align = ALIGN_CENTRE};
    style.line_height = box.height / roundf(style.size_px);
    for (size_t i = 0; i < count; i++, box.x += box.width + gap_px) {
        canvas_rounded(panel->canvas, box, PANEL_RADIUS * size_px,
                       canvas_box_holds(box, console->pointer) ? PANEL_SELECTION : PANEL_BACKING);
        canvas_text(panel->canvas, box.x + box.width / 2, box.y, style, buttons[i].label);
        pilot_hotspots_add(&console->hotspots,
                           (PilotHotspot){box, NO_PARAMETER, buttons[i].key, 0});
    }
}

// What is being typed, else why a change was refused, else what the chosen parameter means.
static void draw_prompt(PilotPanel *panel, const Pilot *pilot, const PilotConsole *console,
                        float margin) {
    const ParamInfo *info = param_at(console->selected);
    bool refused = *pilot->notice.message && !console->typing;
    buffer_clear(&panel->text);
    if (console->typing)
        buffer_printf(&panel->text, "%s = %s_", info->name, console->entry.text);
    else if (refused)
        buffer_add(&panel->text, pilot->notice.message);
    else
        buffer_printf(&panel->text, "%s: %s", info->name, info->sentence);
    float size_px = text_px(panel), padding = PANEL_PADDING * size_px;
    CanvasBox box = {.x = margin, .width = panel->width - LIST_WIDTH * size_px - 3 * margin};
    TextStyle style = {.size_px = size_px, .ink = PANEL_BRIGHT, .wrap_px = box.width - 2 * padding};
    if (console->typing || refused) style.ink = refused ? BAD : PANEL_CHANGED;
    box.height = canvas_text_height(panel->canvas, style, panel->text.bytes) + size_px;
    box.y = panel->height - margin - box.height;
    canvas_rounded(panel->canvas, box, PANEL_RADIUS * size_px, PANEL_BACKING);
    canvas_text(panel->canvas, box.x + padding, box.y + size_px / 2, style, panel->text.bytes);
}

static void draw_help(PilotPanel *panel) {
    int rows = 0;
    while (PILOT_KEY_HELP[rows].keys) rows++;
    float size_px = text_px(panel), row_px = roundf(1.65F * size_px);
    CanvasBox box = {.width = 40 * size_px, .height = (float)(rows + 3) * row_px};
    box.x = (panel->width - box.width) / 2;
    box.y = (panel->height - box.height) / 2;
    canvas_rounded(panel->canvas, box, PANEL_RADIUS * size_px, (Ink){22, 29, 43, 255});
    float x = box.x + row_px, y = box.y + 0.8F * row_px;
    canvas_text(panel->canvas, x, y,
                (TextStyle){.size_px = size_px, .ink = PANEL_HEADING, .bold = true},
                "The trial waits while you read. Any key or click goes on.");
    y += 1.5F * row_px;
    for (const KeyHelp *help = PILOT_KEY_HELP; help->keys; help++, y += row_px) {
        canvas_text(panel->canvas, x, y, (TextStyle){.size_px = size_px, .ink = PANEL_CHANGED},
                    help->keys);
        canvas_text(panel->canvas, x + 9 * size_px, y,
                    (TextStyle){.size_px = size_px, .ink = PANEL_BRIGHT}, help->action);
    }
}

static void draw_pilot_frame(const PilotPanel *panel, float edge) {
    Canvas *canvas = panel->canvas;
    float size_px = roundf(panel->height / 28);
    canvas_rect(canvas, 0, 0, panel->width, edge, FRAME);
    canvas_rect(canvas, 0, panel->height - edge, panel->width, edge, FRAME);
    canvas_rect(canvas, 0, 0, edge, panel->height, FRAME);
    canvas_rect(canvas, panel->width - edge, 0, edge, panel->height, FRAME);
    canvas_rect(canvas, panel->width / 2 - size_px * 2.5f, 0, size_px * 5, size_px * 1.5f, FRAME);
    canvas_text(canvas, panel->width / 2, size_px * 0.1f,
                (TextStyle){.size_px = size_px, .ink = PANEL_BRIGHT, .align = ALIGN_CENTRE},
                "PILOT");
}

void pilot_panel_draw(PilotPanel *panel, const Pilot *pilot, PilotConsole *console) {
    float edge = fmaxf(3, roundf(panel->height / 144)), margin = 2 * edge;
    draw_pilot_frame(panel, edge);
    console->hotspots.count = 0;
    if (!console->hidden) {
        float size_px = text_px(panel), list_px = LIST_WIDTH * size_px;
        CanvasBox buttons = {margin, margin, STATUS_WIDTH * size_px, roundf(1.9F * size_px)};
        draw_buttons(panel, pilot, console, buttons);
        draw_status(panel, pilot, margin, margin + buttons.height + edge);
        CanvasBox list = {panel->width - margin - list_px, margin, list_px,
                          panel->height - 2 * margin};
        parameter_list_draw(panel->canvas, list, size_px, pilot, console);
    }
    if (!console->hidden || console->typing) draw_prompt(panel, pilot, console, margin);
    if (console->help) draw_help(panel);
    canvas_flush(panel->canvas);
}

void pilot_panel_note_frame(PilotPanel *panel, double interval_s, double drawing_s) {
    size_t at = panel->frame_count++ % PANEL_FRAME_HISTORY;
    panel->interval_s[at] = interval_s;
    panel->drawing_s[at] = drawing_s;
}

void pilot_panel_release(PilotPanel *panel) {
    buffer_release(&panel->text);
}
