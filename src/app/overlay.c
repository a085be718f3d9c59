#include "app/overlay.h"

#include "assets/assets.h"
#include "os/clock.h"
#include "platform/overlay_window.h"

static const double FRAME_S = 1.0 / 60;

static bool asked_to_quit(Window *window) {
    for (WindowEvent event; window_next_event(window, &event);)
        if (event.kind == WINDOW_QUIT) return true;
    return false;
}

static bool let_it_snow(const OverlayDef *overlay, Window *window, Renderer *renderer,
                        const Stage *stage, Findings *findings, Error *error) {
    double start_s = clock_now_s(), now_s = start_s, drawing_s = 0;
    long frames = 0;
    do {
        if (!overlay_window_keep_on_top(window, error)) return false;
        Scene scene;
        scene_at(stage, now_s - start_s, FRAME_S, &scene);
        renderer_draw(renderer, &scene);
        renderer_finish(renderer);
        drawing_s += clock_now_s() - now_s;
        window_swap(window);
        frames++;
        // Under vertical sync the swap has waited already, and this falls short of the next one.
        clock_sleep_until(now_s + 0.95 * FRAME_S);
        now_s = clock_now_s();
    } while (now_s - start_s < overlay->seconds && !asked_to_quit(window));
    findings_result(findings,
                    "{\"backend\": \"%s\", \"flakes_in_view\": %d, \"frames_per_s\": %.1f, "
                    "\"drawing_ms\": %.2f}",
                    renderer_backend_name(renderer), renderer_frame_facts(renderer).flakes_in_view,
                    (double)frames / (now_s - start_s), 1e3 * drawing_s / (double)frames);
    return true;
}

static bool show(const OverlayDef *overlay, const Stage *stage, Findings *findings, Error *error) {
    Window *window =
        overlay_window_create(overlay->display, backend_drawing(overlay->picture.backend), error);
    if (!window) return false;
    RendererDef picture = overlay->picture;
    window_size_px(window, &picture.width, &picture.height);
    Renderer *renderer = renderer_create(window, &picture, error);
    bool done = renderer && renderer_prepare(renderer, stage, error);
    if (done) findings_message(findings, "Ctrl-C here stops the overlay.");
    done = done && let_it_snow(overlay, window, renderer, stage, findings, error);
    if (renderer) renderer_destroy(renderer);
    window_destroy(window);
    return done;
}

bool overlay_show(const OverlayDef *def, Findings *findings, Error *error) {
    FileSet *files = file_set_create();
    Assets *assets = assets_create(files);
    Stage stage;
    bool done =
        stage_init(&stage, assets, &def->params, 1, error) && show(def, &stage, findings, error);
    assets_destroy(assets);
    file_set_destroy(files);
    return done;
}
