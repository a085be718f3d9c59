#include "app/calibrate.h"
#include "app/controls/controls.h"
#include "app/doctor.h"
#include "app/pages/preview.h"
#include "app/pilot/loop.h"
#include "front/start/actions/actions.h"
#include "front/start/home/home.h"
#include "os/clock.h"

// The subject may still be pressing keys when the window comes back.
static const double DEAF_S = 0.5;

// Work that takes over the screen. The start window is closed meanwhile, so that it can take no key
// or processor time from a session, and shows the subject nothing.
typedef struct {
    Desk *desk;
    Findings findings; // for the work
    Upshot upshot;
    bool keeps_messages;
    bool declined; // a question was answered with no
} Absence;

static void hear(void *context, const Finding *finding) {
    Absence *absence = context;
    findings_pass_on(absence->desk->terminal, finding);
    if (finding->kind != FINDING_MESSAGE || absence->keeps_messages)
        findings_pass_on(&absence->upshot.findings, finding);
}

static bool confirm(const Backdrop *backdrop, const char *question) {
    return dialog_ask(backdrop, "Before it starts", question, "Yes");
}

static bool ask(void *context, const char *question) {
    Absence *absence = context;
    Ui *ui = &absence->desk->ui;
    Backdrop home = home_backdrop(absence->desk);
    bool agreed = ui_open(ui, &absence->desk->window_error) && confirm(&home, question);
    ui_close(ui);
    absence->declined = !agreed;
    return agreed;
}

static void leave(Desk *desk, Absence *absence) {
    *absence = (Absence){.desk = desk, .keeps_messages = true};
    absence->findings = (Findings){.show = hear, .ask = ask, .context = absence};
    desk_settle(desk);
    desk_remember(desk);
    ui_close(&desk->ui);
}

static bool come_back(Absence *absence) {
    Desk *desk = absence->desk;
    const Upshot *upshot = &absence->upshot;
    if (!upshot->done) findings_message(desk->terminal, "%s", upshot->error.message);
    desk_refresh(desk, NULL);
    if (!ui_open(&desk->ui, &desk->window_error)) {
        ui_close(&desk->ui);
        return false;
    }
    desk->ui.deaf_until_s = clock_now_s() + DEAF_S;
    return !absence->declined && (!upshot->done || upshot->findings.count);
}

static void come_back_and_tell(Absence *absence, const char *title) {
    Backdrop home = home_backdrop(absence->desk);
    if (come_back(absence)) dialog_tell(&home, title, &absence->upshot, NULL);
    findings_release(&absence->upshot.findings);
}

// `run` is told the session's number. Here it is suggested, so a known ID that was typed for a
// newcomer would otherwise become that other person's next session.
static bool confirm_return(Desk *desk, const RunDef *def, Arena *arena) {
    const RunOutlook *outlook = &desk->next.outlook;
    Backdrop home = home_backdrop(desk);
    return outlook->subject_is_new || outlook->resumes ||
           confirm(&home, arena_printf(arena,
                                       "\"%s\" has been here before. Is this the same person, back "
                                       "for session %d?",
                                       def->subject, def->session));
}

static void tell_of_session(Absence *absence, const RunDef *def, Arena *arena) {
    Desk *desk = absence->desk;
    Upshot *upshot = &absence->upshot;
    bool stopped = !upshot->done && upshot->error.kind == ERROR_STOPPED;
    const char *title = arena_printf(arena, "Subject %s, session %d%s", def->subject, def->session,
                                     upshot->done ? ""
                                     : stopped    ? ": stopped early"
                                                  : ": a problem");
    if (stopped)
        error_format(
            &upshot->error, ERROR_STOPPED,
            "Every finished trial is saved in %s. Run with the same ID resumes the session.",
            def->database);
    bool offers_options = !upshot->done && !stopped;
    if (dialog_tell(&(Backdrop){.ui = &desk->ui}, title, upshot, offers_options ? "Options" : NULL))
        act_set_options(desk);
}

void act_run(Desk *desk) {
    // Exactly what was on show. If another station has taken the ID since, the run itself asks.
    Arena arena = {0};
    RunDef def = desk_run_def(desk);
    def.subject = arena_text(&arena, def.subject);
    def.session = desk->next.outlook.session;
    if (confirm_return(desk, &def, &arena)) {
        Absence absence;
        leave(desk, &absence);
        absence.keeps_messages = false; // a line for each trial
        absence.upshot.done = run_session(&def, &absence.findings, &absence.upshot.error);
        desk->next.id_is_suggested = false;
        if (absence.upshot.done) desk_set_subject(desk, NULL);
        if (come_back(&absence)) tell_of_session(&absence, &def, &arena);
        findings_release(&absence.upshot.findings);
    }
    ui_focus(&desk->ui, CONTROL_SUBJECT);
    desk->next.id.selected = true;
    arena_release(&arena);
}

void act_pilot(Desk *desk) {
    PilotDef def = {.study = {.name = desk_study_name(desk)},
                    .database = desk->database,
                    .rig_path = desk->rig_path,
                    .window = desk->station.window,
                    .backend = desk->station.backend};
    Absence absence;
    leave(desk, &absence);
    absence.upshot.done = pilot_run(&def, &absence.findings, &absence.upshot.error);
    come_back_and_tell(&absence, "Pilot");
}

void act_preview(Desk *desk) {
    PreviewDef def = {.study = {.name = desk_study_name(desk)},
                      .rig_path = desk->rig_path,
                      .window = desk->station.window,
                      .backend = desk->station.backend};
    Absence absence;
    leave(desk, &absence);
    absence.upshot.done = preview_pages(&def, &absence.findings, &absence.upshot.error);
    come_back_and_tell(&absence, "Preview");
}

void act_calibrate(Desk *desk) {
    CalibrateDef def = {.rig_path = desk->rig_path, .window = desk->station.window};
    Absence absence;
    leave(desk, &absence);
    absence.upshot.done = calibrate_rig(&def, &absence.findings, &absence.upshot.error);
    come_back_and_tell(&absence, "Calibration");
}

void act_learn_controls(Desk *desk) {
    ControlsRequest request = {.rig_path = desk->rig_path, .window = desk->station.window};
    Absence absence;
    leave(desk, &absence);
    absence.upshot.done = controls_learn(&request, &absence.findings, &absence.upshot.error);
    come_back_and_tell(&absence, "Controls");
}

void act_check_rig(Desk *desk) {
    StudyDef study = {.name = desk_study_name(desk)};
    DoctorDef def = {.database = desk->database,
                     .rig_path = desk->rig_path,
                     .window = desk->station.window,
                     .backend = desk->station.backend};
    Absence absence;
    leave(desk, &absence);
    absence.keeps_messages = false;
    absence.upshot.done = doctor_run(&study, &def, &absence.findings, &absence.upshot.error);
    come_back_and_tell(&absence, "Rig check");
}
