#include <string.h>

#include "rig/doctor/checks.h"
#include "rig/flake_budget.h"

static void report_renderer(Doctor *doctor, const char *backend) {
    const char *driver = window_driver_name(doctor->window);
    if (strcmp(backend, "cpu") == 0) {
        findings_add(doctor->findings, FINDING_RESULT, "renderer",
                     "The processor draws, with no need of OpenGL.");
        if (doctor->def->backend == BACKEND_AUTO)
            findings_detail(doctor->findings,
                            "No graphics card was found (driver: %s). If this machine has one, "
                            "installing its driver allows a larger screen and more flakes.",
                            driver);
    } else if (window_has_graphics_card(doctor->window)) {
        findings_add(doctor->findings, FINDING_RESULT, "renderer", "%s", driver);
    } else {
        findings_add(doctor->findings, FINDING_WARNING, "renderer",
                     "%s, which draws without a graphics card.", driver);
        findings_fix(
            doctor->findings,
            "Use --backend cpu, which is several times faster, or install the card's driver.");
    }
}

static void report_budget(Doctor *doctor, const RendererDef *picture, const FlakeBudget *budget) {
    const Protocol *protocol = doctor->study->protocol;
    bool fits = budget->sustainable >= protocol->flakes && budget->frame_s < doctor->drawing_s;
    findings_add(
        doctor->findings, fits ? FINDING_RESULT : FINDING_WARNING, "flakes",
        "%s with %d flakes takes %.1f ms of the %.1f ms allowed, at %dx%d on the %s back end.",
        protocol->name, budget->flakeless ? 0 : protocol->flakes, 1e3 * budget->frame_s,
        1e3 * doctor->drawing_s, picture->width, picture->height, budget->backend);
    if (budget->sustainable && !budget->flakeless)
        findings_detail(doctor->findings, "A budget of %d flakes is sustainable.",
                        budget->sustainable);
    if (fits) return;
    findings_fix(
        doctor->findings, "%s",
        budget->sustainable
            ? "Set \"flakes\" in the protocol to that budget, on every rig of the study."
            : "Fewer flakes would not be enough. Lower the screen's resolution, or use a faster "
              "machine.");
}

void check_drawing(Doctor *doctor) {
    Error *error = doctor->error;
    RendererDef picture = renderer_def_default();
    picture.backend = doctor->def->backend;
    FlakeBudget budget = {0};
    if (doctor->window) {
        int screen_width_px, screen_height_px;
        window_size_px(doctor->window, &picture.width, &picture.height);
        window_screen_size_px(doctor->window, &screen_width_px, &screen_height_px);
        picture.fov_deg = rig_fov_deg(&doctor->rig, picture.width, screen_width_px);
    }
    if (!doctor->window || !flake_budget_measure(doctor->study, doctor->window, picture,
                                                 doctor->drawing_s, &budget, error)) {
        findings_add(doctor->findings, FINDING_PROBLEM, "renderer", "%s", error->message);
        return;
    }
    report_renderer(doctor, budget.backend);
    report_budget(doctor, &picture, &budget);
}
