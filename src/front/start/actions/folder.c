#include <stdlib.h>

#include "app/studies.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/text.h"
#include "front/start/actions/actions.h"
#include "front/start/dialogs/folder_dialog.h"
#include "front/start/dialogs/form.h"
#include "front/start/home/home.h"
#include "platform/services.h"

static void describe_home(void *context) {
    home_describe(context);
}

Backdrop home_backdrop(Desk *desk) {
    return (Backdrop){&desk->ui, describe_home, desk};
}

void act_refresh(Desk *desk) {
    desk_refresh(desk, NULL);
}

void act_change_folder(Desk *desk) {
    Backdrop home = home_backdrop(desk);
    char *folder = folder_dialog(&home, desk->folder);
    if (!folder) return;
    Error error;
    if (desk_enter(desk, folder, NULL, &error))
        desk_remember(desk);
    else
        dialog_tell_error(&home, "The folder could not be opened", &error);
    ui_focus(&desk->ui, CONTROL_STUDIES);
    free(folder);
}

void open_on_desktop(Desk *desk, const char *path) {
    Backdrop home = home_backdrop(desk);
    Error error;
    if (!desktop_open(path, &error)) dialog_tell_error(&home, "It could not be opened", &error);
}

void act_show_folder(Desk *desk) {
    open_on_desktop(desk, ".");
}

static bool write_study(Desk *desk, const char *bundled, const char *typed, Error *error) {
    Arena arena = {0};
    const char *name = text_trimmed(&arena, typed), *written = NULL;
    if (!path_has_extension(name, ".json")) name = arena_printf(&arena, "%s.json", name);
    char *model = study_model(bundled, error);
    if (path_file_name(name) != name)
        error_format(error, ERROR_INPUT, "A study's name cannot have a slash in it.");
    else if (model)
        written = study_write_new(&arena, model, name, error);
    if (written) desk_refresh(desk, written);
    free(model);
    arena_release(&arena);
    return written != NULL;
}

void act_new_study(Desk *desk) {
    Backdrop home = home_backdrop(desk);
    bool bundled = desk->study_list.chosen >= desk->own_study_count;
    Arena arena = {0};
    TextField name;
    text_field_set(&name, "my-study");
    int copy = 0;
    const FormRow rows[] = {
        {"Its name", .text = &name},
        {.label =
             "A protocol is a text file, whose comments explain it. Edit it in any editor, and "
             "this window checks it again when you come back."},
        {"Begin with the starter", .choice = &copy},
        {arena_printf(&arena, "Begin with a copy of %s", desk_study_name(desk)), .choice = &copy,
         .value = 1}};
    Error error;
    while (form_fill(&home, "New study", rows, COUNT_OF(rows) - (bundled ? 0 : 2), "Create") &&
           !write_study(desk, copy ? desk_study_name(desk) : NULL, name.entry.text, &error))
        dialog_tell_error(&home, "The study was not made", &error);
    arena_release(&arena);
}
