#include "app/doctor.h"

bool doctor_run(const StudyDef *study, const DoctorDef *def, Findings *findings, Error *error) {
    StudyDef named = *study;
    if (!named.name) named.name = "blizzard";
    Study opened;
    bool ready =
        study_open(&opened, &named, error) && doctor_examine(&opened, def, findings, error);
    study_close(&opened);
    return ready;
}
