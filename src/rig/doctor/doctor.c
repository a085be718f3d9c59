#include "rig/doctor/doctor.h"

#include "base/memory.h"
#include "rig/doctor/checks.h"
#include "rig/doctor/file.h"

static const struct {
    void (*check)(Doctor *doctor);
    bool needs_screen;
} CHECKS[] = {
    {check_display, false},  {check_calibration, false}, {check_results, false},
    {check_priority, false}, {check_sync, true},         {check_input, true},
    {check_markers, false},  {check_drawing, false},     {check_picture, false},
};

// Stands between the checks and the caller's findings, to count them and keep their lines.
typedef struct {
    Findings *caller;
    int warnings, problems;
    Buffer lines;
} Transcript;

void doctor_add_line(Buffer *out, const Finding *finding) {
    const char *verdict = finding->kind == FINDING_PROBLEM   ? "problem"
                          : finding->kind == FINDING_WARNING ? "warning"
                                                             : "ok";
    if (finding->topic)
        buffer_printf(out, "%-8s %-12s ", finding->continues ? "" : verdict,
                      finding->continues ? "" : finding->topic);
    buffer_printf(out, "%s%s", finding->kind == FINDING_FIX ? "Fix: " : "", finding->text);
}

static void transcribe(void *context, const Finding *finding) {
    Transcript *transcript = context;
    transcript->warnings += finding->kind == FINDING_WARNING;
    transcript->problems += finding->kind == FINDING_PROBLEM;
    doctor_add_line(&transcript->lines, finding);
    buffer_add_char(&transcript->lines, '\n');
    findings_pass_on(transcript->caller, finding);
}

// Fails only for a window that was wrongly asked for.
static bool run_checks(Doctor *doctor) {
    for (size_t i = 0; i < COUNT_OF(CHECKS); i++) {
        if (CHECKS[i].needs_screen && !doctor->on_screen) continue;
        CHECKS[i].check(doctor);
        if (!doctor->window && doctor->error->kind == ERROR_INPUT) return false;
    }
    return true;
}

static bool conclude(const Doctor *doctor, Transcript *transcript, Error *error) {
    int problems = transcript->problems;
    Error verdict;
    error_format(&verdict, ERROR_FAILED, "this machine is not ready for a subject: %d problem%s.",
                 problems, problems == 1 ? "" : "s");
    if (problems)
        buffer_printf(&transcript->lines, "So %s\n", verdict.message);
    else
        findings_result(doctor->findings, "This machine can run a subject%s.",
                        transcript->warnings ? ", but mending the warnings gives better data" : "");
    const char *path = doctor->def->out_path;
    if (path && !doctor_file_write(doctor, buffer_text(&transcript->lines), error)) return false;
    if (path) findings_message(transcript->caller, "Saved in %s.", path);
    if (problems) *error = verdict;
    return !problems;
}

bool doctor_examine(const Study *study, const DoctorDef *def, Findings *findings, Error *error) {
    if (def->out_path && !doctor_file_may_replace(def->out_path, error)) return false;
    Transcript transcript = {.caller = findings};
    Findings heard = {.show = transcribe, .context = &transcript};
    Doctor doctor = {def, study, &heard, .drawing_s = 1.0 / 60, .error = error};
    *error = (Error){0};
    bool ready = run_checks(&doctor) && conclude(&doctor, &transcript, error);
    window_destroy(doctor.window);
    rig_close(&doctor.rig);
    buffer_release(&transcript.lines);
    return ready;
}
