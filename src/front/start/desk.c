#include "front/start/desk.h"

#include <errno.h>
#include <string.h>

#include "app/studies.h"
#include "app/subjects.h"
#include "base/memory.h"
#include "base/paths.h"
#include "os/file.h"
#include "os/process.h"

static size_t count_names(const char *const *names) {
    size_t count = 0;
    while (names[count]) count++;
    return count;
}

static void read_studies(Desk *desk, const char *wanted) {
    const char *const *own = studies_in_folder(&desk->arena, ".");
    const char *const *bundled = file_kind_bundled_names(&desk->arena, FILE_PROTOCOL);
    size_t own_count = desk->own_study_count = count_names(own);
    desk->study_count = own_count + count_names(bundled);
    desk->studies = ARENA_NEW(&desk->arena, const char *, desk->study_count + 1);
    size_t chosen = 0;
    for (size_t i = 0; i < desk->study_count; i++) {
        desk->studies[i] = i < own_count ? own[i] : bundled[i - own_count];
        if (wanted && !strcmp(desk->studies[i], wanted)) chosen = i;
    }
    desk->study_list.reveal |= chosen != desk->study_list.chosen;
    desk->study_list.chosen = chosen;
}

static int latest_first(const void *a, const void *b) {
    return strcmp(((const SessionSummary *)b)->began_at, ((const SessionSummary *)a)->began_at);
}

static void read_sessions(Desk *desk) {
    const SessionSummary *sessions = NULL;
    size_t count = 0;
    desk->database_error = (Error){0};
    if (path_exists(desk->database) &&
        !subjects_sessions(desk->database, &desk->arena, &sessions, &count, &desk->database_error))
        count = 0;
    desk->sessions = ARENA_NEW(&desk->arena, SessionSummary, count + 1);
    if (count) memcpy(desk->sessions, sessions, count * sizeof *sessions);
    qsort(desk->sessions, count, sizeof *sessions, latest_first);
    if (count != desk->session_count) desk->session_list = (List){0};
    desk->session_count = count;
}

static void read_rig(Desk *desk) {
    Rig rig;
    Error unused;
    bool read = rig_open(&rig, desk->rig_path, &unused);
    desk->calibrated = read && rig.geometry_measured && rig.luminance_measured;
    desk->rig_state = !read                                             ? "its file is unreadable"
                      : desk->calibrated                                ? "calibrated"
                      : rig.geometry_measured || rig.luminance_measured ? "partly calibrated"
                                                                        : "not calibrated";
    rig_close(&rig);
}

void desk_refresh(Desk *desk, const char *study) {
    Arena earlier = desk->arena; // which may hold the study's name
    if (!study && desk->studies) study = desk_study_name(desk);
    desk->arena = (Arena){0};
    read_studies(desk, study);
    read_sessions(desk);
    read_rig(desk);
    arena_release(&earlier);
    desk->card_is_stale = true;
    if (desk->next.id_is_suggested && !desk->next.session && !desk->next.nth_subject)
        desk_set_subject(desk, NULL);
    else
        desk_foresee(desk);
}

bool desk_enter(Desk *desk, const char *folder, const char *study, Error *error) {
    desk_settle(desk);
    char *whole = os_real_path(folder);
    if (!whole || !os_change_folder(whole)) {
        error_format_at(error, folder, 0, "cannot be opened as a study's folder: %s.",
                        strerror(errno));
        free(whole);
        return false;
    }
    free(desk->folder);
    desk->folder = whole;
    study_card_destroy(desk->card);
    desk->card = NULL;
    const char *last = desk->settings.folder;
    if (!study && last && !strcmp(last, whole)) study = desk->settings.study;
    desk_refresh(desk, study ? study : "");
    desk_set_subject(desk, NULL);
    return true;
}

void desk_settle(Desk *desk) {
    desk->card_is_stale |= desk->coming_card != NULL;
    study_card_destroy(desk->coming_card);
    desk->coming_card = NULL;
}

void desk_release(Desk *desk) {
    desk_settle(desk);
    study_card_destroy(desk->card);
    ui_close(&desk->ui);
    arena_release(&desk->next.arena);
    arena_release(&desk->arena);
    arena_release(&desk->settings.arena);
    free(desk->folder);
}

void desk_remember(Desk *desk) {
    StartSettings *settings = &desk->settings;
    settings->folder = arena_text(&settings->arena, desk->folder);
    settings->study = arena_text(&settings->arena, desk_study_name(desk));
    start_settings_save(settings);
}

static void take_coming_card(Desk *desk) {
    job_finish(&desk->coming_card->job);
    if (!desk_card(desk)) desk->check_scroll = (Scroll){0};
    study_card_destroy(desk->card);
    desk->card = desk->coming_card;
    desk->coming_card = NULL;
    desk_foresee(desk);
}

void desk_keep_up(Desk *desk) {
    if (desk->ui.came_to_front) desk_refresh(desk, NULL);
    desk->ui.came_to_front = false;
    StudyCard *coming = desk->coming_card;
    if (coming && strcmp(coming->name, desk_study_name(desk)) != 0) coming->job.abandoned = true;
    if (coming && coming->job.over && coming->job.abandoned)
        desk_settle(desk);
    else if (coming && coming->job.over)
        take_coming_card(desk);
    if (!desk->coming_card && (desk->card_is_stale || !desk_card(desk))) {
        desk->coming_card = study_card_start(desk_study_name(desk), desk->scene, desk->ui.scale);
        desk->card_is_stale = false;
    }
    desk->ui.moving |= desk->coming_card != NULL;
}

const char *desk_study_name(const Desk *desk) {
    return desk->study_count ? desk->studies[desk->study_list.chosen] : "";
}

const StudyCard *desk_card(const Desk *desk) {
    return desk->card && !strcmp(desk->card->name, desk_study_name(desk)) ? desk->card : NULL;
}

const SessionSummary *desk_session(const Desk *desk) {
    return desk->session_count ? &desk->sessions[desk->session_list.chosen] : NULL;
}

void desk_set_subject(Desk *desk, const char *id) {
    NextRun *next = &desk->next;
    next->id_is_suggested = !id;
    next->session = next->nth_subject = 0;
    if (!id && !suggest_subject_id(desk->database, &next->arena, &id, &next->problem)) id = "";
    text_field_set(&next->id, id);
    desk_foresee(desk);
}

RunDef desk_run_def(const Desk *desk) {
    return (RunDef){.study = {.name = desk_study_name(desk)},
                    .database = desk->database,
                    .subject = desk->next.id.entry.text,
                    .rig_path = desk->rig_path,
                    .session = desk->next.session,
                    .nth_subject = desk->next.nth_subject,
                    .station = desk->station};
}

void desk_foresee(Desk *desk) {
    NextRun *next = &desk->next;
    const StudyCard *card = desk_card(desk);
    RunDef def = desk_run_def(desk);
    arena_release(&next->arena);
    next->problem = desk->database_error;
    next->foreseen = card && card->check.done && !*next->problem.message && *def.subject &&
                     subject_check_id(def.subject, &next->problem) &&
                     run_outlook(&card->study, &def, &next->arena, &next->outlook, &next->problem);
}
