#include "app/pilot/panel.h"

#include "base/maths.h"
#include "world/vehicle/contrast.h"

static const Ink FRAME = {255, 0, 160, 255}, BACKING = {12, 16, 24, 205},
                 SELECTION = {70, 95, 150, 255};
static const Ink BRIGHT = {255, 255, 255, 255}, LABEL = {165, 178, 198, 255},
                 CHANGED = {255, 215, 90, 255};
static const Ink GOOD = {110, 220, 140, 255}, BAD = {255, 120, 100, 255},
                 FAINT = {70, 80, 100, 255};

enum { STATUS_ROWS = 27, LONGEST_VALUE_BYTES = 18, LAMPS_PER_ROW = 16 };

// Rows of a label and a value, from the top down.
typedef struct {
    PilotPanel *panel;
    float x, y, width, size_px, row_px;
} Column;

static Column open_column(PilotPanel *panel, float x, float y, float width, float size_px,
                          int rows) {
    Column column = {panel,   x + size_px * 0.7f,    y + size_px * 0.5f, width - size_px * 1.4f,
                     size_px, roundf(size_px * 1.3f)};
    canvas_rect(panel->canvas, x, y, width, (float)rows * column.row_px + size_px, BACKING);
    return column;
}

static void put_row(Column *column, const char *label, Ink ink, const char *value) {
    Canvas *canvas = column->panel->canvas;
    canvas_text(canvas, column->x, column->y,
                (TextStyle){.size_px = column->size_px, .ink = LABEL, .align = ALIGN_LEFT}, label);
    canvas_text(canvas, column->x + column->width, column->y,
                (TextStyle){.size_px = column->size_px, .ink = ink, .align = ALIGN_RIGHT}, value);
    column->y += column->row_px;
}

PRINTF_LIKE(4, 5)
static void print_row(Column *column, const char *label, Ink ink, const char *format, ...) {
    Buffer *text = &column->panel->text;
    buffer_clear(text);
    va_list values;
    va_start(values, format);
    buffer_vprintf(text, format, values);
    va_end(values);
    put_row(column, label, ink, text->bytes);
}

static void draw_trial(Column *column, const Pilot *pilot) {
    const Params *params = &pilot->stage.params;
    const Trial *trial = &pilot->plan->trials[pilot->index];
    double time_s = pilot->scene.time_s, width_m = pilot->stage.vehicle->body_width_m;
    TrajectoryPoint now = trajectory_at(&pilot->stage.trajectory, time_s);
    const char *state = pilot->blank ? "between trials"
                        : time_s < 0 ? "foreperiod"
                                     : "awaiting response";
    print_row(column, "state", pilot->paused ? CHANGED : BRIGHT, "%s%s",
              pilot->paused ? "PAUSED, " : "", state);
    print_row(column, "trial", BRIGHT, "%d of %zu, %s", trial->number, pilot->plan->count,
              phase_name(trial->phase));
    put_row(column, "direction", BRIGHT,
            direction_name(params->speed_delta_mph < 0   ? DIRECTION_APPROACH
                           : params->speed_delta_mph > 0 ? DIRECTION_WITHDRAW
                                                         : DIRECTION_NONE));
    print_row(column, "from the onset", BRIGHT, "%+.3f s", time_s);
    print_row(column, "gap", BRIGHT, "%.2f m", pilot->scene.gap_m);
    print_row(column, "subject's speed", BRIGHT, "%.1f mph", now.own_mps / MPS_PER_MPH);
    print_row(column, "plow's speed", BRIGHT, "%.1f mph", now.plow_mps / MPS_PER_MPH);
    print_row(column, "angular size", BRIGHT, "%.3f\u00B0",
              degrees(trajectory_angle_rad(&now, width_m)));
    print_row(column, "looming rate", BRIGHT, "%+.5f rad/s",
              trajectory_looming_rad_s(&now, width_m) + 0.0);
    print_row(column, "contrast at the eye", BRIGHT, "%+.3f",
              contrast_at_eye(&pilot->stage, time_s));
    bool home = free_camera_is_home(&pilot->camera);
    print_row(column, "view", home ? BRIGHT : CHANGED, "%s, %.1f\u00B0 wide",
              home ? "driver's" : "FREE", column->panel->fov_deg);
    put_row(column, "ground and hour", pilot->evolving ? CHANGED : BRIGHT,
            pilot->evolving ? "evolving" : "fixed");
}

static uint8_t lamp_code(double part, Color color) {
    return (uint8_t)(255 *
                     linear_to_srgb(clamp(part / fmax(color.r, fmax(color.g, color.b)), 0, 1)));
}

// One gauge for each lamp, in its colour, filled to its level.
static void draw_lamps(Column *column, const Pilot *pilot, bool clipped) {
    const Scene *scene = &pilot->scene;
    double total_cd = 0;
    for (size_t i = 0; i < scene->lamp_count; i++) total_cd += scene->lights[i].candela;
    print_row(column, "lamps", clipped ? BAD : BRIGHT, "%zu, %.0f cd%s", scene->lamp_count,
              total_cd, clipped ? ", CLIPPED" : "");
    float pitch = column->width /
                  (float)(scene->lamp_count > LAMPS_PER_ROW ? scene->lamp_count : LAMPS_PER_ROW);
    for (size_t i = 0; i < scene->lamp_count; i++) {
        const Lamp *lamp = &pilot->stage.lights->lamps[i];
        float x = column->x + (float)i * pitch, full = column->size_px;
        float filled = lamp->candela > 0
                           ? full * (float)clamp(scene->lights[i].candela / lamp->candela, 0, 1)
                           : 0;
        Ink ink = {lamp_code(lamp->color.r, lamp->color), lamp_code(lamp->color.g, lamp->color),
                   lamp_code(lamp->color.b, lamp->color), 255};
        canvas_rect(column->panel->canvas, x, column->y, pitch * 0.8f, full, FAINT);
        canvas_rect(column->panel->canvas, x, column->y + full - filled, pitch * 0.8f, filled, ink);
    }
    column->y += column->row_px;
}

// Each bar is the time between two frames, and its solid part the drawing. The line is one period.
static void draw_frame_times(Column *column, double period_s) {
    const PilotPanel *panel = column->panel;
    size_t newest = (panel->frame_count + PANEL_FRAME_HISTORY - 1) % PANEL_FRAME_HISTORY;
    print_row(column, "frame (drawing)", BRIGHT, "%.1f ms (%.1f)", 1e3 * panel->interval_s[newest],
              1e3 * panel->drawing_s[newest]);
    float height = 4 * column->row_px, bottom = column->y + height,
          pitch = column->width / PANEL_FRAME_HISTORY;
    for (size_t i = 0; i < PANEL_FRAME_HISTORY; i++) {
        size_t at = (panel->frame_count + i) % PANEL_FRAME_HISTORY;
        float whole = height * (float)fmin(panel->interval_s[at] / (3 * period_s), 1);
        float drawing = fminf(height * (float)(panel->drawing_s[at] / (3 * period_s)), whole);
        float x = column->x + (float)i * pitch;
        canvas_rect(panel->canvas, x, bottom - whole, pitch, whole, FAINT);
        canvas_rect(panel->canvas, x, bottom - drawing, pitch, drawing,
                    panel->interval_s[at] > 1.5 * period_s ? BAD : GOOD);
    }
    canvas_rect(panel->canvas, column->x, roundf(bottom - height / 3), column->width, 1, BRIGHT);
    column->y += 5 * column->row_px;
}

static void draw_response(Column *column, const Pilot *pilot) {
    const TrialRecord *last = &pilot->last;
    bool right = last->outcome == OUTCOME_CORRECT || last->outcome == OUTCOME_CORRECT_REJECTION;
    put_row(column, "last response", BRIGHT,
            pilot->answered ? direction_name(last->response) : "\u2013");
    put_row(column, "outcome",
            !pilot->answered ? BRIGHT
            : right          ? GOOD
                             : BAD,
            pilot->answered ? outcome_name(last->outcome) : "\u2013");
    if (pilot->answered && !isnan(last->rt_ms))
        print_row(column, "reaction time", BRIGHT, "%.1f ms", last->rt_ms);
    else
        put_row(column, "reaction time", BRIGHT, "\u2013");
    print_row(column, "stored as pilot data", BRIGHT, "%d", pilot->log->count);
    print_row(column, "approach, withdraw", BRIGHT, "%s, %s", column->panel->approach_label,
              column->panel->withdraw_label);
    put_row(column, "help", BRIGHT, "H or F1");
}

static void draw_status(PilotPanel *panel, const Pilot *pilot, float margin) {
    float size_px = fmaxf(8, roundf(panel->height / 54));
    Column column = open_column(panel, margin, margin, size_px * 21, size_px, STATUS_ROWS);
    FrameFacts facts = pilot->blank ? (FrameFacts){0} : renderer_frame_facts(pilot->renderer);
    draw_trial(&column, pilot);
    draw_lamps(&column, pilot, facts.lamps_clipped);
    print_row(&column, "flakes in view", BRIGHT, "%d (%s)", facts.flakes_in_view,
              renderer_backend_name(pilot->renderer));
    draw_frame_times(&column, pilot->frame_s);
    draw_response(&column, pilot);
}

static const char *short_value(Buffer *text, const Params *params, const ParamInfo *info) {
    buffer_clear(text);
    double number = param_number(params, info);
    if (isnan(number))
        param_add_text(text, params, info);
    else
        buffer_printf(text, fabs(number) < 1000 ? "%.4g" : "%.0f", number);
    if (text->length > LONGEST_VALUE_BYTES) {
        text->length = LONGEST_VALUE_BYTES;
        while (((unsigned char)text->bytes[text->length] & 0xC0) == 0x80) text->length--;
        buffer_add(text, "\u2026");
    }
    return buffer_text(text);
}

static void draw_parameters(PilotPanel *panel, const Pilot *pilot, size_t selected, float margin) {
    float row_px = floorf((panel->height - 2 * margin) / (PARAM_COUNT + 1));
    float size_px = fmaxf(5, floorf((row_px + 0.4f) / 1.3f)), width = size_px * 22;
    Column column =
        open_column(panel, panel->width - margin - width, margin, width, size_px, PARAM_COUNT);
    for (size_t i = 0; i < PARAM_COUNT; i++) {
        if (i == selected)
            canvas_rect(panel->canvas, column.x - size_px * 0.7f, column.y, width, column.row_px,
                        SELECTION);
        put_row(&column, param_at(i)->name, pilot->settings.changed[i] ? CHANGED : BRIGHT,
                short_value(&panel->text, &pilot->stage.params, param_at(i)));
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
    float size_px = fmaxf(8, roundf(panel->height / 54)), width = panel->width * 0.56f;
    TextStyle style = {.size_px = size_px,
                       .ink = console->typing ? CHANGED
                              : refused       ? BAD
                                              : BRIGHT,
                       .align = ALIGN_LEFT,
                       .wrap_px = width - 1.4f * size_px};
    float height = canvas_text_height(panel->canvas, style, panel->text.bytes) + size_px,
          top = panel->height - margin - height;
    canvas_rect(panel->canvas, margin, top, width, height, BACKING);
    canvas_text(panel->canvas, margin + size_px * 0.7f, top + size_px * 0.5f, style,
                panel->text.bytes);
}

static void draw_help(PilotPanel *panel) {
    int rows = 0;
    while (PILOT_KEY_HELP[rows].keys) rows++;
    float size_px = fmaxf(8, roundf(panel->height / 44)), width = size_px * 38;
    Column column =
        open_column(panel, (panel->width - width) / 2, panel->height * 0.18f, width, size_px, rows);
    for (const KeyHelp *help = PILOT_KEY_HELP; help->keys; help++, column.y += column.row_px) {
        canvas_text(panel->canvas, column.x, column.y,
                    (TextStyle){.size_px = size_px, .ink = CHANGED, .align = ALIGN_LEFT},
                    help->keys);
        canvas_text(panel->canvas, column.x + size_px * 7, column.y,
                    (TextStyle){.size_px = size_px, .ink = BRIGHT, .align = ALIGN_LEFT},
                    help->action);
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
                (TextStyle){.size_px = size_px, .ink = BRIGHT, .align = ALIGN_CENTRE}, "PILOT");
}

void pilot_panel_draw(PilotPanel *panel, const Pilot *pilot, const PilotConsole *console) {
    float edge = fmaxf(3, roundf(panel->height / 144)), margin = 2 * edge;
    draw_pilot_frame(panel, edge);
    if (!console->hidden) {
        draw_status(panel, pilot, margin);
        draw_parameters(panel, pilot, console->selected, margin);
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
