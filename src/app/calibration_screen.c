#include "app/calibration_screen.h"

#include <stdio.h>

#include "app/text_entry.h"
#include "base/maths.h"
#include "base/text.h"
#include "os/clock.h"
#include "render/canvas.h"
#include "rig/summary.h"
#include "rig/validity.h"

// A bank card is ISO/IEC 7810's size ID-1.
static const double CARD_WIDTH_CM = 8.560, CARD_HEIGHT_CM = 5.398;
static const Ink BLACK = {0, 0, 0, 255}, WORDS = {170, 170, 170, 255},
                 PROBLEM = {255, 140, 110, 255}, CARD = {60, 110, 190, 255};

// After black, each primary is measured at 32, 64 and so on to 255.
enum { CODES = 8, CODE_STEP = 32, PATCH_COUNT = 1 + PRIMARY_COUNT * CODES };
enum {
    STEP_WIDTH,
    STEP_DISTANCE,
    STEP_FIRST_PATCH,
    STEP_SUMMARY = STEP_FIRST_PATCH + PATCH_COUNT,
    STEP_DONE
};

typedef struct {
    Rig *rig;
    const char *path;
    Findings *findings;
    Window *window;
    Canvas *canvas;
    int width, height, screen_px;
    int step, step_before_summary;
    double card_px, width_cm;
    double patches_cd_m2[PATCH_COUNT];
    TextEntry entry;
    Error problem; // with what was typed
    bool queried;  // the geometry that is typed looks like a slip, and the screen has said so
    Findings summary;
} Calibration;

static int patch_primary(int patch) {
    return patch ? (patch - 1) / CODES : 0;
}

static int patch_code(int patch) {
    int code = patch ? ((patch - 1) % CODES + 1) * CODE_STEP : 0;
    return code < 255 ? code : 255;
}

static const char *patch_name(int patch) {
    return patch ? PRIMARY_NAMES[patch_primary(patch)] : "black";
}

static double width_by_card_cm(const Calibration *c) {
    return round(100 * CARD_WIDTH_CM * c->screen_px / c->card_px) / 100;
}

static void draw_centred(const Calibration *c, double width, double height, Ink ink) {
    canvas_rect(c->canvas, (float)round((c->width - width) / 2),
                (float)round((c->height - height) / 2), (float)width, (float)height, ink);
}

static void draw_step(const Calibration *c, char *words, size_t size) {
    if (c->step == STEP_WIDTH) {
        draw_centred(c, c->card_px, c->card_px * CARD_HEIGHT_CM / CARD_WIDTH_CM, CARD);
        snprintf(words, size,
                 "Measure the whole screen's lit width with a ruler, and type it in cm.\nOr hold a "
                 "bank card to the blue one and match their widths with \u2190 \u2192 (Shift: "
                 "faster). That now gives %.1f cm.",
                 width_by_card_cm(c));
    } else if (c->step == STEP_DISTANCE) {
        snprintf(words, size, "Type the distance from the subject's eyes to the screen, in cm.");
    } else {
        int patch = c->step - STEP_FIRST_PATCH;
        uint8_t codes[PRIMARY_COUNT] = {0};
        codes[patch_primary(patch)] = (uint8_t)patch_code(patch);
        draw_centred(c, c->height * 0.5, c->height * 0.5, (Ink){codes[0], codes[1], codes[2], 255});
        snprintf(words, size,
                 "Patch %d of %d: %s, code %d. Aim the photometer at the middle, and type its "
                 "reading in cd/m\u00B2.\nTab finishes without the luminance.",
                 patch + 1, PATCH_COUNT, patch_name(patch), patch_code(patch));
    }
}

static void draw_summary(const Calibration *c, TextStyle style) {
    float left = (float)c->width * 0.1f, y = (float)c->height * 0.12f;
    canvas_text(c->canvas, (float)c->width / 2, (float)c->height * 0.94f, style,
                "Enter closes.   Page Up goes back.");
    style.align = ALIGN_LEFT;
    style.wrap_px = (float)c->width - 2 * left;
    TextStyle heading = {.size_px = 1.5f * style.size_px, .ink = WORDS, .bold = true};
    y += canvas_text(c->canvas, left, y, heading, "The calibration is saved") + style.size_px;
    for (const Finding *line = c->summary.items; line < c->summary.items + c->summary.count;
         line++) {
        style.ink = line->kind == FINDING_WARNING ? PROBLEM : WORDS;
        y += canvas_text(c->canvas, left, y, style, line->text) + 0.6f * style.size_px;
    }
}

static void draw_question(const Calibration *c, TextStyle style) {
    float width = (float)c->width, height = (float)c->height;
    char words[512];
    draw_step(c, words, sizeof words);
    canvas_text(c->canvas, width / 2, height * 0.06f, style, words);
    canvas_text(c->canvas, width / 2, height * 0.94f, style,
                "Enter accepts.   Page Up goes back.   Escape stops.");
    style.ink = PROBLEM;
    canvas_text(c->canvas, width / 2, height * 0.85f, style, c->problem.message);
    snprintf(words, sizeof words, "%s_", c->entry.text);
    canvas_text(c->canvas, width / 2, height * 0.77f,
                (TextStyle){.size_px = height / 20, .ink = WORDS, .align = ALIGN_CENTRE}, words);
}

static void draw(const Calibration *c) {
    float width = (float)c->width, height = (float)c->height;
    TextStyle style = {
        .size_px = height / 36, .ink = WORDS, .align = ALIGN_CENTRE, .wrap_px = width * 0.9f};
    canvas_rect(c->canvas, 0, 0, width, height, BLACK);
    (c->step == STEP_SUMMARY ? draw_summary : draw_question)(c, style);
    canvas_flush_onto_pixels(c->canvas, window_pixels(c->window));
    window_swap(c->window);
}

static bool read_entry(Calibration *c, double *number) {
    if (c->step == STEP_WIDTH && !*c->entry.text)
        *number = width_by_card_cm(c);
    else if (!text_to_number(c->entry.text, number, &c->problem))
        return false;
    if (c->step >= STEP_FIRST_PATCH)
        return *number >= 0 || FAIL(&c->problem, ERROR_INPUT, "A luminance cannot be negative.");
    return (*number >= RIG_SMALLEST_CM && *number <= RIG_LARGEST_CM) ||
           FAIL(&c->problem, ERROR_INPUT, "That must be from %d to %d centimetres.",
                RIG_SMALLEST_CM, RIG_LARGEST_CM);
}

static bool take_readings(Calibration *c) {
    Readings readings = {0};
    for (int row = 0; row <= CODES; row++) {
        double cd_m2[PRIMARY_COUNT];
        for (int primary = 0; primary < PRIMARY_COUNT; primary++)
            cd_m2[primary] = c->patches_cd_m2[row ? primary * CODES + row : 0];
        if (!readings_add(&readings, patch_code(row), cd_m2, "Go back", 0, &c->problem))
            return false;
    }
    if (!readings_check_plausible(&readings, "Go back", &c->problem)) return false;
    rig_set_readings(c->rig, &readings);
    c->rig->luminance_monitor = monitor_of_window(c->window);
    return true;
}

// Going back offers the reading that was typed before, so that Enter keeps it.
static void go_to_step(Calibration *c, int step) {
    c->step_before_summary = c->step;
    c->step = step;
    c->entry = (TextEntry){0};
    c->problem = (Error){0};
    c->queried = false;
    if (step == STEP_SUMMARY) {
        Monitor monitor = monitor_of_window(c->window);
        findings_release(&c->summary);
        rig_summarize(c->rig, &monitor, &c->summary);
    }
    bool is_patch = step >= STEP_FIRST_PATCH && step < STEP_SUMMARY;
    if (is_patch && !isnan(c->patches_cd_m2[step - STEP_FIRST_PATCH]))
        snprintf(c->entry.text, sizeof c->entry.text, "%.10g",
                 c->patches_cd_m2[step - STEP_FIRST_PATCH]);
}

// What looks like a slip is taken only at the second Enter.
static bool take_geometry(Calibration *c, double distance_cm) {
    Monitor monitor = monitor_of_window(c->window);
    Buffer doubt = {0};
    c->queried =
        !c->queried && rig_geometry_is_implausible(c->width_cm, distance_cm, &monitor, &doubt);
    if (c->queried) {
        error_format(&c->problem, ERROR_INPUT, "%s Enter keeps it all the same.",
                     buffer_text(&doubt));
        buffer_release(&doubt);
        return false;
    }
    c->rig->screen_width_cm = c->width_cm;
    c->rig->distance_cm = distance_cm;
    c->rig->geometry_measured = true;
    c->rig->geometry_monitor = monitor;
    return true;
}

// A slip is shown on the screen. Only a failure to save ends the calibration.
static bool accept_entry(Calibration *c, Error *error) {
    double number = 0;
    c->problem = (Error){0};
    if (!read_entry(c, &number)) return true;
    if (c->step == STEP_WIDTH) {
        c->width_cm = number;
    } else if (c->step == STEP_DISTANCE) {
        if (!take_geometry(c, number)) return true;
    } else {
        c->patches_cd_m2[c->step - STEP_FIRST_PATCH] = number;
        if (c->step + 1 == STEP_SUMMARY && !take_readings(c)) return true;
    }
    go_to_step(c, c->step + 1);
    return (c->step != STEP_FIRST_PATCH && c->step != STEP_SUMMARY) ||
           rig_save(c->rig, c->path, error);
}

static void tell_unsaved_readings(const Calibration *c) {
    for (int patch = 0; patch < PATCH_COUNT && !isnan(c->patches_cd_m2[patch]); patch++)
        findings_message(c->findings, "Not saved: %s at code %d read %g cd/m2.", patch_name(patch),
                         patch_code(patch), c->patches_cd_m2[patch]);
}

static void handle_summary(Calibration *c, const WindowEvent *event) {
    if (event->kind == WINDOW_QUIT || event_is_enter(event) || event_is_key(event, "escape") ||
        event_is_key(event, "space"))
        c->step = STEP_DONE;
    else if (event_is_key(event, "pageup"))
        go_to_step(c, c->step_before_summary);
}

static bool handle(Calibration *c, const WindowEvent *event, Error *error) {
    if (c->step == STEP_SUMMARY) {
        handle_summary(c, event);
        return true;
    }
    if (event->kind == WINDOW_QUIT || event_is_key(event, "escape")) {
        tell_unsaved_readings(c);
        return FAIL(error, ERROR_FAILED, "The calibration was stopped. %s",
                    c->step >= STEP_FIRST_PATCH ? "The screen's width and distance are saved."
                                                : "Nothing was changed.");
    }
    if (event_is_enter(event)) return accept_entry(c, error);
    if (event_is_key(event, "pageup") && c->step > STEP_WIDTH) go_to_step(c, c->step - 1);
    if (event_is_key(event, "tab") && c->step >= STEP_FIRST_PATCH) {
        tell_unsaved_readings(c);
        go_to_step(c, STEP_SUMMARY);
    }
    int wider = event_is_key(event, "right") - event_is_key(event, "left");
    c->card_px = clamp(c->card_px + wider * (event->shift ? 10 : 1), 8, c->width);
    if (text_entry_handle(&c->entry, event)) c->queried = false;
    return true;
}

static bool converse(Calibration *c, Error *error) {
    int screen_height = 0;
    window_screen_size_px(c->window, &c->screen_px, &screen_height);
    c->card_px = round(CARD_WIDTH_CM * c->screen_px / c->rig->screen_width_cm);
    for (int patch = 0; patch < PATCH_COUNT; patch++) c->patches_cd_m2[patch] = NAN;
    window_accept_text(c->window, true);
    while (c->step < STEP_DONE) {
        draw(c);
        clock_sleep_until(clock_now_s() + 0.02);
        for (WindowEvent event; c->step < STEP_DONE && window_next_event(c->window, &event);)
            if (!handle(c, &event, error)) return false;
    }
    return true;
}

bool calibration_screen_run(Rig *rig, const char *path, WindowDef window, Monitor *monitor,
                            Findings *findings, Error *error) {
    window.title = "plowlab calibrate";
    window.drawing = WINDOW_DRAW_PIXELS;
    Calibration c = {
        .rig = rig, .path = path, .findings = findings, .window = window_create(&window, error)};
    if (!c.window) return false;
    window_size_px(c.window, &c.width, &c.height);
    c.canvas = canvas_create_alone(c.width, c.height, error);
    bool done = c.canvas && converse(&c, error);
    *monitor = monitor_of_window(c.window);
    findings_release(&c.summary);
    canvas_destroy(c.canvas);
    window_destroy(c.window);
    return done;
}
