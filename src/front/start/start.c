#include "front/start/start.h"

#include "app/databases.h"
#include "base/memory.h"
#include "base/paths.h"
#include "front/start/actions/actions.h"
#include "front/start/home/home.h"
#include "os/file.h"
#include "os/process.h"

// Paths that were typed are from the folder that they were typed in.
static char *from_here(const char *path) {
    if (!path) return NULL;
    char *here = os_real_path("."), *whole = path_join(here ? here : ".", path);
    free(here);
    return whole;
}

static bool enter_named(Desk *desk, const char *named, Error *error) {
    if (os_entry(named).kind != OS_FILE) return desk_enter(desk, named, NULL, error);
    char *folder = path_folder(named);
    bool entered = desk_enter(desk, folder, path_file_name(named), error);
    free(folder);
    return entered;
}

// From an icon the working folder means nothing, so with none to go back to it has to ask.
static bool enter_first_folder(Desk *desk, const StartDef *def, bool *must_ask, Error *error) {
    if (def->folder || !def->last_folder)
        return enter_named(desk, def->folder ? def->folder : ".", error);
    const StartSettings *last = &desk->settings;
    if (last->folder && desk_enter(desk, last->folder, NULL, error)) return true;
    *must_ask = true;
    char *home = os_home_folder();
    bool entered =
        (home && desk_enter(desk, home, NULL, error)) || desk_enter(desk, ".", NULL, error);
    free(home);
    return entered;
}

static bool attend(Desk *desk, Action action, Error *error) {
    Ui *ui = &desk->ui;
    ui_focus(ui, CONTROL_STUDIES);
    if (action) action(desk);
    while (ui->window && ui_next_pass(ui)) {
        desk_keep_up(desk);
        action = home_describe(desk);
        if (action) action(desk);
    }
    if (!ui->window) *error = desk->window_error;
    return ui->window != NULL;
}

bool start_window_run(const StartDef *def, Findings *terminal, Error *error) {
    os_survive_failed_writes();
    char *database = from_here(def->database), *rig_path = from_here(def->rig_path);
    Desk *desk = NEW(Desk, 1);
    desk->database = database ? database : DEFAULT_DATABASE;
    desk->rig_path = rig_path;
    desk->terminal = terminal;
    desk->ui.narrator = def->narrate ? terminal : NULL;
    desk->station = def->station;
    start_settings_load(&desk->settings);
    start_settings_apply(&desk->settings, &desk->station);
    bool must_ask = false;
    bool ok = enter_first_folder(desk, def, &must_ask, error) && ui_open(&desk->ui, error) &&
              attend(desk, must_ask ? act_change_folder : NULL, error);
    desk_release(desk);
    free(desk);
    free(rig_path);
    free(database);
    return ok;
}
