#include "rig/picture/picture.h"

#include "rig/doctor/checks.h"

void check_picture(Doctor *doctor) {
    if (!doctor->window) return;
    PictureVerdict verdict;
    if (!picture_check(doctor->window, doctor->def->backend, PICTURE_FULL, &verdict,
                       doctor->error)) {
        findings_add(doctor->findings, FINDING_PROBLEM, "picture", "%s", doctor->error->message);
    } else {
        if (verdict.is_right)
            findings_add(doctor->findings, FINDING_RESULT, "picture",
                         "The %s back end agrees with the physics, and with the plain cpu picture.",
                         verdict.backend);
        else
            findings_add(doctor->findings, FINDING_PROBLEM, "picture",
                         "The %s back end draws wrongly here: %s.", verdict.backend,
                         buffer_text(&verdict.faults));
        findings_detail(doctor->findings, "Errors: %s.", buffer_text(&verdict.figures));
        if (!verdict.is_right) findings_fix(doctor->findings, "%s", picture_advice(&verdict));
    }
    picture_verdict_release(&verdict);
}
