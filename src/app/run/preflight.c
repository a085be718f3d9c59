#include "app/run/preflight.h"

#include <string.h>

#include "base/memory.h"
#include "review/flash/safety.h"
#include "rig/flake_budget.h"
#include "rig/picture/picture.h"

static bool object_to_flashing(const Protocol *protocol, const Condition *condition,
                               const FlashVerdict *verdict, Findings *findings, Error *error) {
    Buffer figures = {0};
    flash_safety_describe(&figures, verdict);
    if (protocol->flash_risk_acknowledged)
        findings_warning(findings, "the protocol acknowledges a risk of seizures (%s): %s",
                         condition->label, buffer_text(&figures));
    else
        error_format_at(error, protocol->file->path, 0,
                        "the flashing could cause a seizure (%s): %s If your ethics approval "
                        "covers that risk, add \"flash_risk_acknowledged\": true.",
                        condition->label, buffer_text(&figures));
    buffer_release(&figures);
    return protocol->flash_risk_acknowledged;
}

bool preflight_flash(const Study *study, bool *needs_notice, Findings *findings, Error *error) {
    *needs_notice = design_needs_flash_notice(study->design);
    for (size_t i = 0; i < design_case_count(study->design); i++) {
        Condition condition = design_condition(study->design, i);
        FlashVerdict verdict = design_judge_flashes(study->design, &condition);
        if (!verdict.safe)
            return object_to_flashing(study->protocol, &condition, &verdict, findings, error);
    }
    return true;
}

typedef struct {
    const void *road, *vehicle, *terrain, *wind_field;
    intptr_t flake_blending;
} SceneKind;

bool preflight_scenes(const Station *station, const Study *study, Error *error) {
    SceneKind *seen = NULL;
    size_t count = 0, capacity = 0;
    bool accepted = true;
    for (size_t i = 0; accepted && i < design_case_count(study->design); i++) {
        Condition condition = design_condition(study->design, i);
        Stage stage = design_stage(study->design, &condition.typical);
        SceneKind kind = {stage.road, stage.vehicle, stage.terrain_map, stage.wind_field,
                          stage.params.flake_blending};
        size_t at = 0;
        while (at < count && memcmp(&seen[at], &kind, sizeof kind) != 0) at++;
        if (at < count) continue;
        RESERVE(seen, capacity, count + 1);
        seen[count++] = kind;
        accepted = renderer_prepare(station->renderer, &stage, error);
    }
    free(seen);
    return accepted;
}

bool preflight_picture(Station *station, Arena *arena, Error *error) {
    PictureVerdict verdict;
    bool right = picture_check(station->window, renderer_def(station->renderer)->backend,
                               PICTURE_QUICK, &verdict, error);
    if (right && !verdict.is_right)
        right = FAIL(error, ERROR_FAILED, "the %s back end draws wrongly here: %s. %s",
                     verdict.backend, buffer_text(&verdict.faults), picture_advice(&verdict));
    station->apparatus.picture_check = arena_printf(arena, "%s", buffer_text(&verdict.figures));
    picture_verdict_release(&verdict);
    return right;
}

bool preflight_speed(const Station *station, const Study *study, Findings *findings, Error *error) {
    double took_s = 0, allowed_s = pacer_refresh(station->pacer).drawing_s;
    if (!flake_budget_glance(study, station->renderer, allowed_s, &took_s, error)) return false;
    if (took_s > allowed_s)
        findings_warning(
            findings,
            "a frame takes %.1f ms to draw and the display allows %.1f, so frames will "
            "be dropped%s. `plowlab doctor` finds what this machine can keep up.",
            1e3 * took_s, 1e3 * allowed_s,
            study->protocol->max_dropped_frames >= 0 ? " and trials repeated" : "");
    return true;
}

static void warn_of_calibration(const Rig *rig, Findings *findings) {
    if (rig->geometry_measured && rig->luminance_measured) return;
    Buffer assumed = {0};
    if (!rig->luminance_measured) buffer_add(&assumed, "an sRGB screen");
    if (!rig->luminance_measured && !rig->geometry_measured) buffer_add(&assumed, " and ");
    if (!rig->geometry_measured)
        buffer_printf(&assumed, "a typical desk (a screen %.0f cm wide, %.0f cm from the eye)",
                      rig->screen_width_cm, rig->distance_cm);
    findings_warning(findings,
                     "assuming %s, so the session is marked uncalibrated. `plowlab calibrate` "
                     "measures this rig.",
                     buffer_text(&assumed));
    buffer_release(&assumed);
}

static bool same_picture(const Apparatus *a, const Apparatus *b) {
    return a->width_px == b->width_px && a->height_px == b->height_px &&
           fabs(a->fov_deg - b->fov_deg) < 0.01 && fabs(a->refresh_hz - b->refresh_hz) < 1 &&
           !strcmp(a->rig_json ? a->rig_json : "", b->rig_json ? b->rig_json : "");
}

void preflight_describe(const Apparatus *now, const Apparatus *before, const Rig *rig,
                        Findings *findings) {
    findings_message(findings,
                     "Display: %dx%d at %.2f Hz, %.1f degrees wide, %d flakes on the %s back end. "
                     "Input: %s.",
                     now->width_px, now->height_px, now->refresh_hz, now->fov_deg, now->flakes,
                     now->backend, now->input_method);
    warn_of_calibration(rig, findings);
    rig_warn_if_implausible(rig, findings);
    if (!now->synced)
        findings_warning(findings, "there is no vertical sync, so the session is marked unsynced.");
    if (!now->realtime)
        findings_warning(findings,
                         "there is no real-time priority, so times are a little less exact. "
                         "`plowlab doctor` says how to allow it.");
    if (before && !same_picture(now, before))
        findings_warning(findings,
                         "the display or its calibration has changed since the last sitting, "
                         "which was %dx%d at %.2f Hz and %.1f degrees wide. Both are stored.",
                         before->width_px, before->height_px, before->refresh_hz, before->fov_deg);
}
