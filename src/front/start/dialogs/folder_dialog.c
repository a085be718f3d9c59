#include "front/start/dialogs/folder_dialog.h"

#include <string.h>

#include "base/memory.h"
#include "base/paths.h"
#include "front/start/ui/scroll.h"
#include "os/file.h"
#include "os/folder.h"

enum { WIDTH = 640, HEIGHT = 400, UP_WIDTH = 64 };
static const char FIELD[] = "Folder", FOLDERS[] = "Folders inside";

typedef struct {
    TextField path;
    bool exists;
    Arena arena;
    const char **names; // of the folders inside it
    size_t count;
    List list;
} Browser;

static void read_folder(Browser *browser) {
    const char *path = browser->path.entry.text;
    arena_release(&browser->arena);
    browser->list = (List){0};
    browser->exists = path_is_folder(path);
    char **names = os_folder_list(path);
    size_t count = browser->count = 0;
    while (names[count]) count++;
    browser->names = ARENA_NEW(&browser->arena, const char *, count + 1);
    for (char **name = names; *name; name++) {
        char *inner = path_join(path, *name);
        if (**name != '.' && path_is_folder(inner))
            browser->names[browser->count++] = arena_text(&browser->arena, *name);
        free(inner);
    }
    os_folder_list_release(names);
}

static void go_to(Browser *browser, const char *name) {
    char *path = path_join(browser->path.entry.text, name), *real = os_real_path(path);
    text_field_set(&browser->path, real ? real : path);
    browser->path.selected = false;
    read_folder(browser);
    free(real);
    free(path);
}

static void describe_folders(Ui *ui, CanvasBox box, Browser *browser) {
    List *list = &browser->list;
    ui_outline(ui, box, UI_RADIUS, 1, INK_RULE);
    box = box_inset(box, 4, 4);
    if (!browser->count)
        ui_line(ui, box, (Type){.size = TYPE_BODY, .ink = INK_FAINT, .align = ALIGN_CENTRE},
                browser->exists ? "It holds no other folder." : "There is no such folder yet.");
    CanvasBox room = ui_list_begin(ui, box, FOLDERS, list, browser->count, NULL);
    for (size_t i = 0; i < browser->count; i++) {
        CanvasBox row = box_cut_top(&room, UI_ROW_HEIGHT);
        if (!ui_list_row(ui, list, i, row, browser->names[i])) continue;
        CanvasBox icon = box_inset(box_cut_left(&row, 34), 9, 8);
        ui_fill(ui, (CanvasBox){icon.x, icon.y - 2, 8, 6}, 2, INK_AMBER);
        ui_fill(ui, icon, 2, INK_AMBER);
        ui_line(ui, row, (Type){.size = TYPE_BODY, .ink = INK_TEXT}, browser->names[i]);
    }
    ui_scroll_end(ui, &list->scroll, room);
    if (list->entered) go_to(browser, browser->names[list->chosen]);
    if (ui->focus == ui_id(FOLDERS) && ui_take_key(ui, "backspace")) go_to(browser, "..");
}

static DialogAnswer describe(Dialog *dialog, Browser *browser) {
    Ui *ui = dialog->backdrop->ui;
    CanvasBox body = dialog->body;
    ui_line(ui, box_cut_top(&body, UI_ROW_HEIGHT), (Type){.size = TYPE_BODY, .ink = INK_FAINT},
            "It holds the study's protocol and its results. Enter or a double click goes inside.");
    box_cut_top(&body, UI_GAP);
    CanvasBox line = box_cut_top(&body, UI_CONTROL_HEIGHT), up = box_cut_right(&line, UP_WIDTH);
    box_cut_right(&line, UI_GAP);
    if (ui_text_field(ui, line, FIELD, &browser->path, NULL)) read_folder(browser);
    if (ui->focus == ui_id(FIELD) && ui_take_enter(ui)) return DIALOG_YES;
    if (ui_button(ui, up, (Button){.label = "Up"})) go_to(browser, "..");
    box_cut_top(&body, UI_GAP);
    describe_folders(ui, body, browser);
    return dialog_buttons(dialog, browser->exists ? "Use this folder" : "Make this folder",
                          "Cancel");
}

char *folder_dialog(const Backdrop *backdrop, const char *first) {
    Browser browser = {0};
    text_field_set(&browser.path, first);
    go_to(&browser, ".");
    Dialog dialog = dialog_begin(backdrop, "Choose a study's folder", WIDTH, FIELD);
    dialog.body_height = HEIGHT;
    const char *path = browser.path.entry.text;
    DialogAnswer answer = DIALOG_OPEN;
    while (!answer && dialog_next_pass(&dialog)) {
        answer = describe(&dialog, &browser);
        Error error;
        if (answer != DIALOG_YES || (*path && path_make_folders(path, &error))) continue;
        if (*path) dialog_tell_error(backdrop, "The folder could not be made", &error);
        answer = DIALOG_OPEN;
    }
    dialog_end(&dialog);
    arena_release(&browser.arena);
    return answer == DIALOG_YES ? memory_copy_text(path) : NULL;
}
