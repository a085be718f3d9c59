#include "app/pictures/replay.h"

#include <string.h>

#include "app/pictures/frame_files.h"
#include "app/text_entry.h"
#include "app/trial_view.h"
#include "os/clock.h"
#include "rig/rig.h"

static const double LAST_FRAME_HOLD_S = 0.5;

typedef struct {
    const ReplayDef *def;
    Findings *findings;
    Replay replay;
    Rig rig;
    Assets *assets;
    Showing showing;
    const char *labels[TASK_ROLE_LIMIT];
    size_t frame_count;
    Window *window;
    Station station; // only what draws
    TrialView view;
} Player;

static bool load(Player *player, Error *error) {
    Store *store = store_open(player->def->database, STORE_READ, error);
    bool loaded = store && replay_load(&player->replay, store, &player->def->query, error);
    store_close(store);
    if (!loaded || !rig_parse(&player->rig, player->replay.apparatus.rig_json, error)) return false;
    const Replay *replay = &player->replay;
    double refresh_hz = replay->apparatus.refresh_hz;
    player->station.frame_s = 1 / (refresh_hz > 0 ? refresh_hz : 60);
    player->assets = assets_create(replay->files);
    for (size_t i = 0; i < replay->protocol->control_count; i++) {
        // As a keyboard with Latin letters marks them. The subject's own layout is not stored.
        char *label = arena_printf(&player->replay.arena, "%s", replay->keys[i]);
        if (*label >= 'a' && *label <= 'z') *label = (char)(*label - 'a' + 'A');
        player->labels[i] = label;
    }
    ShowingDef def = {replay->protocol, replay->protocol->controls, player->labels, player->assets,
                      player->station.frame_s};
    return showing_recall(&player->showing, &def, &replay->record, error);
}

// A trial from `simulate` was never on a screen, so it gets the frames that one would have shown.
static void count_frames(Player *player) {
    const TrialRecord *record = &player->replay.record;
    double end_s = isnan(record->rt_ms) ? record->trial.params.timeout_s : record->rt_ms / 1000;
    double lead_s = timeline_lead_s(&player->showing.timeline);
    player->frame_count = record->frame_time_count
                              ? record->frame_time_count
                              : (size_t)fmax(1, (lead_s + end_s) / player->station.frame_s);
}

static double frame_time_s(const Player *player, size_t frame) {
    const TrialRecord *record = &player->replay.record;
    if (record->frame_time_count) return record->frame_times_s[frame];
    return ((double)frame + 0.5) * player->station.frame_s -
           timeline_lead_s(&player->showing.timeline);
}

static RendererDef stored_picture(const Player *player) {
    const Apparatus *apparatus = &player->replay.apparatus;
    RendererDef def = renderer_def_default();
    def.flakes = apparatus->flakes;
    def.curves = player->rig.luminance_measured ? &player->rig.curves : NULL;
    if (apparatus->width_px <= 0) return def;
    def.width = apparatus->width_px;
    def.height = apparatus->height_px;
    def.fov_deg = apparatus->fov_deg;
    def.backend =
        apparatus->backend && !strcmp(apparatus->backend, "gl") ? BACKEND_GL : BACKEND_CPU;
    return def;
}

static void introduce(const Player *player) {
    const Replay *replay = &player->replay;
    const TrialRecord *record = &replay->record;
    findings_message(player->findings, "Session %d (%s), trial %d, attempt %d: %s, %s, %zu frames.",
                     replay->session, data_source_name(replay->source), record->trial.number,
                     record->attempt, direction_name(record->direction),
                     outcome_name(record->outcome), player->frame_count);
    if (!record->frame_time_count) {
        findings_warning(
            player->findings,
            "this trial was never on a screen, so these are the frames that one would have shown.");
        return;
    }
    const Apparatus *then = &replay->apparatus;
    const char *backend = renderer_backend_name(player->station.renderer);
    const char *driver = renderer_gl_name(player->station.renderer);
    if (then->renderer_edition != RENDERER_EDITION)
        findings_warning(player->findings,
                         "it was drawn by another edition of plowlab's renderer. The scene is the "
                         "same, but pixels may differ slightly from what the subject saw.");
    else if (then->backend && then->gl_renderer &&
             (strcmp(then->backend, backend) != 0 || strcmp(then->gl_renderer, driver) != 0))
        findings_warning(player->findings,
                         "it was drawn by %s (driver \"%s\"), and this is %s (driver \"%s\"), so "
                         "pixels may differ slightly.",
                         then->backend, then->gl_renderer, backend, driver);
    if (strcmp(replay->version, PLOWLAB_VERSION) != 0)
        findings_warning(player->findings,
                         "it was drawn by plowlab %s, and this is " PLOWLAB_VERSION
                         ", so the picture may differ.",
                         replay->version);
}

static bool draw_frame(Player *player, size_t frame, Error *error) {
    double time_s = frame_time_s(player, frame);
    showing_seek(&player->showing, time_s);
    trial_view_aim(&player->view, showing_shot(&player->showing, time_s), time_s);
    bool drawn = trial_view_draw(&player->view, &player->showing, error);
    canvas_flush(player->station.canvas);
    return drawn;
}

static bool write_frames(Player *player, const RendererDef *def, const char *folder, size_t every,
                         Error *error) {
    FrameFiles files;
    bool written = frame_files_open(&files, folder, def->width, def->height, error);
    size_t total = (player->frame_count + every - 1) / every;
    for (size_t i = 0; written && i < total; i++) {
        written = draw_frame(player, i * every, error) &&
                  frame_files_add(&files, player->station.renderer, player->view.time_s,
                                  trial_view_gap_m(&player->view), error);
        findings_progress(player->findings, "Drawing frames", i + 1, total);
    }
    written = written && frame_files_finish(&files, error);
    frame_files_close(&files);
    if (written)
        findings_message(player->findings, "Wrote %zu frames and frames.csv to %s.", total, folder);
    return written;
}

// A machine that is slower than the one that ran the trial skips frames, and keeps the speed.
static bool show_frames(Player *player, Error *error) {
    double start_s = clock_now_s() - frame_time_s(player, 0);
    for (size_t frame = 0; frame < player->frame_count; frame++) {
        bool late = frame > 0 && frame + 1 < player->frame_count &&
                    clock_now_s() > start_s + frame_time_s(player, frame + 1);
        if (late) continue;
        if (!draw_frame(player, frame, error)) return false;
        clock_sleep_until(start_s + frame_time_s(player, frame));
        window_swap(player->window);
        for (WindowEvent event; window_next_event(player->window, &event);)
            if (event.kind == WINDOW_QUIT || event_is_key(&event, "escape")) return true;
    }
    clock_sleep_until(clock_now_s() + LAST_FRAME_HOLD_S);
    return true;
}

static bool open_picture(Player *player, RendererDef *def, WindowDef window, Error *error) {
    if (!def->offscreen) {
        window.drawing = backend_drawing(def->backend);
        player->window = window_create(&window, error);
        if (!player->window)
            return FAIL(error, error->kind,
                        "%s\nWith --out DIR, replay writes frames and needs no display.",
                        error->message);
        window_size_px(player->window, &def->width, &def->height);
    }
    player->station.renderer = renderer_create(player->window, def, error);
    if (player->station.renderer) return true;
    window_destroy(player->window);
    player->window = NULL;
    return false;
}

// A trial that a graphics card drew is drawn by the processor on a machine with no driver.
static bool open_any_picture(Player *player, RendererDef *def, WindowDef window, Error *error) {
    if (player->def->backend != BACKEND_AUTO) {
        def->backend = player->def->backend;
        return open_picture(player, def, window, error);
    }
    if (open_picture(player, def, window, error)) return true;
    if (def->backend != BACKEND_GL) return false;
    def->backend = BACKEND_CPU;
    return open_picture(player, def, window, error);
}

static bool play(Player *player, Error *error) {
    const char *folder = player->def->folder;
    RendererDef def = stored_picture(player);
    def.offscreen = folder != NULL;
    WindowDef window = {WINDOW_FRAMED,
                        "plowlab replay",
                        def.width,
                        def.height,
                        .display = player->def->window.display,
                        .show_cursor = true};
    if (!open_any_picture(player, &def, window, error)) return false;
    Station *station = &player->station;
    station->apparatus =
        (Apparatus){.width_px = def.width, .height_px = def.height, .fov_deg = def.fov_deg};
    station->photodiode = player->replay.apparatus.photodiode;
    player->view.station = station;
    if (!trial_view_furnish(station, &player->showing, error) ||
        !trial_view_prepare(&player->view, &player->showing, player->showing.stages, error))
        return false;
    count_frames(player);
    introduce(player);
    if (folder) return write_frames(player, &def, folder, (size_t)player->def->every, error);
    return show_frames(player, error);
}

bool replay_play(const ReplayDef *def, Findings *findings, Error *error) {
    Player player = {.def = def, .findings = findings};
    bool done = load(&player, error) && play(&player, error);
    trial_view_unfurnish(&player.station);
    renderer_destroy(player.station.renderer);
    window_destroy(player.window);
    showing_release(&player.showing);
    assets_destroy(player.assets);
    rig_close(&player.rig);
    replay_release(&player.replay);
    return done;
}
