#include "app/check.h"

#include "render/renderer.h"
#include "review/review.h"

enum { PICTURE_WIDTH_PX = 320, PICTURE_HEIGHT_PX = 180, PICTURE_FOV_DEG = 20 };

// On the processor, so that it needs no display.
static bool measure_backdrop(const Design *design, const Params *params, double *unevenness,
                             Error *error) {
    RendererDef def = {PICTURE_WIDTH_PX, PICTURE_HEIGHT_PX, PICTURE_FOV_DEG, .backend = BACKEND_CPU,
                       .offscreen = true};
    Stage stage = design_stage(design, params);
    Renderer *renderer = renderer_create(NULL, &def, error);
    bool ok = renderer && renderer_prepare(renderer, &stage, error);
    if (ok) {
        Scene onset;
        scene_at(&stage, 0, 0, &onset);
        *unevenness = renderer_measure_backdrop(renderer, &onset);
    }
    renderer_destroy(renderer);
    return ok;
}

// It takes pixels, and so cannot be left to `review`.
static bool check_backdrop(const Design *design, Findings *findings, Error *error) {
    ContrastStep step;
    double unevenness = 0;
    if (!review_finest_contrast_step(design, &step)) return true;
    if (!measure_backdrop(design, &step.condition.typical, &unevenness, error)) return false;
    if (!(unevenness > step.swamped_above)) return true;
    const Protocol *protocol = design_protocol(design);
    Buffer advice = {0};
    buffer_printf(&advice,
                  "contrast is set against the horizon, but with %s the vehicle's surround differs "
                  "from the horizon by %.0f%% (root mean square). That swamps a %s of %.2g at the "
                  "eye. Set \"veil\": 1 under \"trial\" for an even field, or use larger steps.",
                  step.condition.label, 100 * unevenness, step.from_zero ? "contrast" : "step",
                  step.size);
    review_warn_at(findings, protocol, json_member(protocol->source, "trial"), advice.bytes);
    buffer_release(&advice);
    return true;
}

bool check_design(const Design *design, Findings *findings, Error *error) {
    return review_design(design, findings, error) && check_backdrop(design, findings, error);
}

bool check_study(const StudyDef *def, Findings *findings, Error *error) {
    Study study;
    bool ok = study_open(&study, def, error) && check_design(study.design, findings, error);
    study_close(&study);
    return ok;
}
