#include "front/start/settings.h"

#include "base/json.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/text.h"
#include "os/process.h"

static char *settings_path(void) {
    char *folder = os_settings_folder();
    char *path = folder ? path_join(folder, "plowlab/start.json") : NULL;
    free(folder);
    return path;
}

void start_settings_load(StartSettings *settings, StationDef *station) {
    Error unused;
    char *path = settings_path();
    char *text = path ? path_read(path, LIMIT_TEXT_FILE_BYTES, NULL, &unused) : NULL;
    const Json *root =
        text && text_is_utf8(text) ? json_parse(&settings->arena, path, text, &unused) : NULL;
    int display = 0;
    if (root && root->type == JSON_OBJECT) {
        json_text(json_member(root, "folder"), &settings->folder, &unused);
        json_text(json_member(root, "study"), &settings->study, &unused);
        json_integer(json_member(root, "display"), 0, LIMIT_DISPLAYS - 1, &display, &unused);
    }
    if (station->window.display < 0) station->window.display = display;
    free(text);
    free(path);
}

void start_settings_save(const char *folder, const char *study, const StationDef *station) {
    char *path = settings_path();
    if (!path) return;
    Buffer text = {0};
    buffer_add(&text, "{\"folder\": ");
    buffer_add_json_text(&text, folder);
    buffer_add(&text, ", \"study\": ");
    buffer_add_json_text(&text, study);
    buffer_printf(&text, ", \"display\": %d}\n", station->window.display);
    Error unused;
    char *parent = path_folder(path);
    if (path_make_folders(parent, &unused)) path_write(path, text.bytes, text.length, &unused);
    free(parent);
    buffer_release(&text);
    free(path);
}
