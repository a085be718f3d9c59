#include "app/pages/preview.h"

#include <stdio.h>
#include <string.h>

#include "app/pictures/frame_files.h"
#include "app/run/page.h"
#include "app/text_entry.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/text.h"
#include "os/clock.h"
#include "os/file.h"
#include "review/flash/safety.h"
#include "review/pages.h"
#include "session/proofs.h"

enum { FILE_WIDTH_PX = 1280, FILE_HEIGHT_PX = 720 };
static const double IDLE_S = 0.02, REDRAW_S = 0.5;

typedef struct {
    const PreviewDef *def;
    Study study;
    Rig rig;
    Plan *plan;
    Station station;
    Showing showing;
    Proofs proofs;
} Preview;

static bool open_preview(Preview *preview, Findings *findings, Error *error) {
    const PreviewDef *def = preview->def;
    Study *study = &preview->study;
    if (!study_open(study, &def->study, error) || !review_pages(study->protocol, error) ||
        !rig_open(&preview->rig, def->rig_path, error))
        return false;
    preview->plan = plan_create(study->design, 1, 0, error);
    if (!preview->plan) return false;
    StationDef station = {.window = def->window,
                          .rig = &preview->rig,
                          .plan = preview->plan,
                          .backend = def->folder ? BACKEND_CPU : def->backend,
                          .without_controls = true,
                          .accept_unsynced = true};
    station.window.title = "plowlab preview";
    station.window.show_cursor = true;
    if (def->folder && station.window.kind == WINDOW_FULL_SCREEN)
        station.window = (WindowDef){.width = FILE_WIDTH_PX, .height = FILE_HEIGHT_PX};
    if (def->folder) station.window.kind = WINDOW_OFFSCREEN;
    if (!station_open(&preview->station, &station, findings, error)) return false;

    ShowingDef showing = {study->protocol, preview->plan->controls, preview->station.labels,
                          study->assets, preview->station.frame_s};
    if (!showing_begin(&preview->showing, &showing, preview->plan->trials, error)) return false;
    preview->proofs =
        proofs_gather(preview->plan, &preview->showing, design_needs_flash_notice(study->design));
    return renderer_prepare(preview->station.renderer, preview->showing.stages, error);
}

static void draw_page(Preview *preview, size_t index) {
    const ProofPage *proof = &preview->proofs.pages[index];
    page_draw(&preview->station, preview->showing.stages,
              &(Page){proof->text, proof->prompt, proof->is_intake, proof->progress});
}

static char *page_path(const char *folder, size_t index) {
    char name[48];
    snprintf(name, sizeof name, "page-%02zu.png", index + 1);
    return path_join(folder, name);
}

static bool write_pages(Preview *preview, Findings *findings, Error *error) {
    const char *folder = preview->def->folder;
    int width = preview->station.apparatus.width_px, height = preview->station.apparatus.height_px;
    uint8_t *rgb = NEW(uint8_t, 3 * (size_t)width * (size_t)height);
    bool ok = path_make_folders(folder, error);
    size_t index = 0;
    for (; ok && index < preview->proofs.count; index++) {
        draw_page(preview, index);
        canvas_flush(preview->station.canvas);
        renderer_read_pixels(preview->station.renderer, rgb);
        char *path = page_path(folder, index);
        ok = png_write(path, rgb, width, height, error);
        if (ok) findings_result(findings, "%s: %s", path, preview->proofs.pages[index].name);
        free(path);
    }
    // Left there, the last pages of a longer version would be read as part of this one.
    for (bool removed = ok; removed; index++) {
        char *stale = page_path(folder, index);
        removed = os_remove(stale);
        free(stale);
    }
    free(rgb);
    return ok;
}

static void show_page(Preview *preview, size_t index) {
    const Station *station = &preview->station;
    pacer_begin_frame(station->pacer);
    draw_page(preview, index);
    char words[200];
    snprintf(words, sizeof words,
             "PREVIEW   %zu of %zu: %s      " KEY_CAP("\u2190") " " KEY_CAP(
                 "\u2192") " or a click turns the page      " KEY_CAP("Escape") " closes",
             index + 1, preview->proofs.count, preview->proofs.pages[index].name);
    float width = (float)station->apparatus.width_px;
    float size_px = fminf((float)station->apparatus.height_px / 48, width / 60);
    canvas_rect(station->canvas, 0, 0, width, 2 * size_px, (Ink){21, 33, 54, 255});
    canvas_text(station->canvas, width / 2, 0,
                (TextStyle){.size_px = size_px,
                            .ink = {255, 255, 255, 255},
                            .align = ALIGN_CENTRE,
                            .line_height = 2},
                words);
    canvas_flush(station->canvas);
    pacer_show(station->pacer);
}

// A page's own keys turn it too, so that following its prompt leads on.
static int steps_for(const WindowEvent *event) {
    static const char *const ON[] = {"right", "down", "pagedown", "space", "return", "y", NULL};
    static const char *const BACK[] = {"left", "up", "pageup", "backspace", NULL};
    if (event->kind == WINDOW_MOUSE_DOWN) return event->button == 1 ? 1 : -1;
    if (event->kind != WINDOW_KEY_DOWN) return 0;
    return (text_find_word(event->key, ON) >= 0) - (text_find_word(event->key, BACK) >= 0);
}

// Going on from the last page closes it.
static void leaf_through(Preview *preview) {
    double redraw_s = 0;
    for (size_t index = 0; index < preview->proofs.count;) {
        if (clock_now_s() >= redraw_s) {
            show_page(preview, index);
            redraw_s = clock_now_s() + REDRAW_S;
        }
        WindowEvent event;
        if (!window_next_event(preview->station.window, &event)) {
            clock_sleep_until(clock_now_s() + IDLE_S);
            continue;
        }
        if (event.kind == WINDOW_QUIT || event_is_key(&event, "escape")) return;
        int steps = steps_for(&event);
        if (steps) redraw_s = 0;
        index = steps < 0 ? index - (index > 0) : index + (size_t)steps;
    }
}

bool preview_pages(const PreviewDef *def, Findings *findings, Error *error) {
    Preview preview = {.def = def};
    bool ok = open_preview(&preview, findings, error);
    if (ok && def->folder)
        ok = write_pages(&preview, findings, error);
    else if (ok)
        leaf_through(&preview);
    proofs_release(&preview.proofs);
    showing_release(&preview.showing);
    station_close(&preview.station);
    if (preview.plan) plan_destroy(preview.plan);
    rig_close(&preview.rig);
    study_close(&preview.study);
    return ok;
}
